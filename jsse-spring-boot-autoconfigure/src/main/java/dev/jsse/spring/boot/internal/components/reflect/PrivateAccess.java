package dev.jsse.spring.boot.internal.components.reflect;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Reaches the members of a library's object by name. A private one must be among {@link PrivateMembers}. One that the
 * library's version lacks is an error, so nothing is left unsecured in silence.
 */
public final class PrivateAccess {

    private final Object owner;

    private PrivateAccess(Object owner) {
        this.owner = owner;
    }

    public static PrivateAccess of(Object owner) {
        return new PrivateAccess(owner);
    }

    /** Whether the object's class is, or extends, the one of this name. */
    public static boolean isA(Object target, String className) {
        return Stream.<Class<?>>iterate(target.getClass(), Objects::nonNull, Class::getSuperclass)
                .anyMatch(type -> type.getName().equals(className));
    }

    public static @Nullable Object field(Object target, String name) {
        return of(target).get(name);
    }

    /** For a member that only explains a failure. No protection may rest on the answer. */
    public boolean has(String member) {
        return PrivateMembers.find(owner.getClass(), member) != null;
    }

    public @Nullable Object get(String field) {
        return ReflectionUtils.getField((Field) find(field), owner);
    }

    /** A field that always has a value. */
    public <T> T require(String field, Class<T> type) {
        return type.cast(Objects.requireNonNull(get(field), field));
    }

    public void set(String field, @Nullable Object value) {
        ReflectionUtils.setField((Field) find(field), owner, value);
    }

    public @Nullable Object invoke(String method, Object... arguments) {
        return ReflectionUtils.invokeMethod((Method) find(method + "()"), owner, arguments);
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

    private AccessibleObject find(String member) {
        for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
            PrivateMembers declared = PrivateMembers.ALL.get(type.getName());
            if (declared != null && declared.declares(member)) {
                AccessibleObject found = PrivateMembers.find(type, member);
                if (found == null || !found.trySetAccessible()) {
                    throw declared.missing(member);
                }
                return found;
            }
        }
        throw new IllegalStateException(owner.getClass().getName() + " is not supported: " + PrivateMembers.RESOURCE
                + " declares no '" + member + "' for it");
    }
}
