package dev.jsse.spring.boot.internal.components.reflect;

import dev.jsse.spring.boot.TlsComponent;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Reaches what a library keeps to itself, or shows through types that we can't link to. A member that a later version
 * lacks is an error, so nothing is left unsecured in silence. The static methods serve code with no component at hand.
 */
public final class PrivateAccess {

    private final @Nullable TlsComponent tls;
    private final Object owner;

    private PrivateAccess(@Nullable TlsComponent tls, Object owner) {
        this.tls = tls;
        this.owner = owner;
    }

    /** The members of an object, with errors that name the component. */
    public static PrivateAccess of(TlsComponent tls, Object owner) {
        return new PrivateAccess(tls, owner);
    }

    /** Whether the object's class is, or extends, the one of this name. */
    public static boolean isA(Object target, String className) {
        for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(className)) {
                return true;
            }
        }
        return false;
    }

    public static @Nullable Object field(Object target, String name) {
        return new PrivateAccess(null, target).get(name);
    }

    /** Null also where this version of the library has no such field, so no protection may rest on the answer. */
    public static @Nullable Object fieldIfAny(Object target, String name) {
        Field field = ReflectionUtils.findField(target.getClass(), name);
        return field != null && field.trySetAccessible() ? ReflectionUtils.getField(field, target) : null;
    }

    public static @Nullable Object call(Object target, String name, Object... arguments) {
        return new PrivateAccess(null, target).invoke(name, arguments);
    }

    public boolean has(String field) {
        return ReflectionUtils.findField(owner.getClass(), field) != null;
    }

    public @Nullable Object get(String field) {
        return ReflectionUtils.getField(find(field), owner);
    }

    /** A field that always has a value. */
    public <T> T require(String field, Class<T> type) {
        Object value = get(field);
        if (!type.isInstance(value)) {
            throw missing(field);
        }
        return type.cast(value);
    }

    public void set(String field, @Nullable Object value) {
        ReflectionUtils.setField(find(field), owner, value);
    }

    /** Calls the method whose parameters are exactly the arguments' classes. */
    public @Nullable Object invoke(String name, Object... arguments) {
        Method method = ReflectionUtils.findMethod(
                owner.getClass(),
                name,
                Stream.of(arguments).map(Object::getClass).toArray(Class<?>[]::new));
        if (method == null) {
            throw missing(name);
        }
        ReflectionUtils.makeAccessible(method);
        return ReflectionUtils.invokeMethod(method, owner, arguments);
    }

    /** Gives all fields to an instance of a subclass. */
    public <T> T copyTo(T other) {
        ReflectionUtils.doWithFields(
                owner.getClass(),
                field -> {
                    field.setAccessible(true);
                    field.set(other, field.get(owner));
                },
                field -> !Modifier.isStatic(field.getModifiers()));
        return other;
    }

    private Field find(String name) {
        Field field = ReflectionUtils.findField(owner.getClass(), name);
        if (field == null) {
            throw missing(name);
        }
        ReflectionUtils.makeAccessible(field);
        return field;
    }

    private RuntimeException missing(String member) {
        String type = owner.getClass().getName();
        return tls == null
                ? new IllegalStateException(type + " has no " + member + "; this version of it is not supported")
                : tls.error(
                        "This version of " + type + " has no '" + member + "' as the component knows it.",
                        "Use the version that Spring Boot manages, or turn the component off.");
    }
}
