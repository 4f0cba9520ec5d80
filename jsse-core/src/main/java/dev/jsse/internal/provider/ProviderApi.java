package dev.jsse.internal.provider;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The public API of a provider's jar, by reflection. */
record ProviderApi(@Nullable ClassLoader loader) {

    /** The library that has the class, beside us or else beside the application. */
    static @Nullable ProviderApi with(String className) {
        String resource = className.replace('.', '/') + ".class";
        return Stream.of(
                        ProviderApi.class.getClassLoader(),
                        Thread.currentThread().getContextClassLoader())
                .filter(loader -> loader != null && loader.getResource(resource) != null)
                .findFirst()
                .map(ProviderApi::new)
                .orElse(null);
    }

    Class<?> type(String name) {
        try {
            return Class.forName(name, false, loader);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("The provider's jar lacks " + name, e);
        }
    }

    Method method(String type, String name, Class<?>... parameters) {
        try {
            return type(type).getMethod(name, parameters);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException("The provider's jar is too old: it lacks " + type + "." + name, e);
        }
    }

    static @Nullable Object call(Method method, @Nullable Object target, @Nullable Object... arguments) {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException | IllegalAccessException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw cause instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(cause);
        }
    }
}
