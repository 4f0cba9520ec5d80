package dev.jsse.spring.boot.internal.components.common;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsComponent;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Reaches what a library keeps to itself, where it has no other way in. A member that a later version lacks stops
 * start-up, so nothing is left unsecured in silence.
 */
public final class PrivateState {

    private final TlsComponent tls;
    private final Object owner;

    public PrivateState(TlsComponent tls, Object owner) {
        this.tls = tls;
        this.owner = owner;
    }

    public boolean has(String field) {
        return ReflectionUtils.findField(owner.getClass(), field) != null;
    }

    public @Nullable Object get(String field) {
        return ReflectionUtils.getField(field(field), owner);
    }

    /** A field that always has a value. */
    public <T> T require(String field, Class<T> type) {
        Object value = get(field);
        if (!type.isInstance(value)) {
            throw unknownVersion(field);
        }
        return type.cast(value);
    }

    public void set(String field, @Nullable Object value) {
        ReflectionUtils.setField(field(field), owner, value);
    }

    /** Calls the one method of this name. */
    public @Nullable Object call(String name, Object... arguments) {
        Method method = ReflectionUtils.findMethod(owner.getClass(), name, (Class<?>[]) null);
        if (method == null) {
            throw unknownVersion(name);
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

    private Field field(String name) {
        Field field = ReflectionUtils.findField(owner.getClass(), name);
        if (field == null) {
            throw unknownVersion(name);
        }
        ReflectionUtils.makeAccessible(field);
        return field;
    }

    private TlsConfigurationException unknownVersion(String member) {
        return tls.error(
                "This version of " + owner.getClass().getName() + " has no '" + member + "' as the component knows it.",
                "Use the version that Spring Boot manages, or turn the component off.");
    }
}
