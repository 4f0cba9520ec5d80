package dev.jsse.spring.boot.internal.components.common;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Reads what a library does not show, or shows through types that we can't link to. A missing member is an error. */
public final class Members {

    private Members() {}

    /** Whether the object's class is, or extends, the one of this name. */
    public static boolean isA(Object target, String className) {
        for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(className)) {
                return true;
            }
        }
        return false;
    }

    /** The value of a field. */
    public static @Nullable Object field(Object target, String name) {
        Field field = ReflectionUtils.findField(target.getClass(), name);
        if (field == null) {
            throw missing(target, name);
        }
        ReflectionUtils.makeAccessible(field);
        return ReflectionUtils.getField(field, target);
    }

    /** Calls the method whose parameters are exactly the arguments' classes. */
    public static @Nullable Object call(Object target, String name, Object... arguments) {
        Class<?>[] parameters = new Class<?>[arguments.length];
        for (int i = 0; i < arguments.length; i++) {
            parameters[i] = arguments[i].getClass();
        }
        Method method = ReflectionUtils.findMethod(target.getClass(), name, parameters);
        if (method == null) {
            throw missing(target, name);
        }
        ReflectionUtils.makeAccessible(method);
        return ReflectionUtils.invokeMethod(method, target, arguments);
    }

    private static IllegalStateException missing(Object target, String name) {
        return new IllegalStateException(
                target.getClass().getName() + " has no " + name + "; this version of it is not supported");
    }
}
