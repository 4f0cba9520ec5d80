package dev.jsse.spring.boot.internal.components.embedded;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Remembers a library's settings, to tell later which one has changed. It gives names, and never a value. */
public final class SettingsSnapshot {

    private final Map<String, Supplier<Boolean>> unchanged = new LinkedHashMap<>();

    public SettingsSnapshot watch(String name, Supplier<@Nullable Object> value) {
        Object before = copy(value.get());
        unchanged.put(name, () -> Objects.deepEquals(before, copy(value.get())));
        return this;
    }

    /** Watches properties of a public class under their setters' names, skipping those that this version lacks. */
    public <T> SettingsSnapshot watch(Class<T> type, T target, List<String> properties) {
        for (String property : properties) {
            for (String prefix : List.of("get", "is")) {
                Method getter = ClassUtils.getMethodIfAvailable(type, prefix + property, new Class<?>[0]);
                if (getter != null) {
                    watch("set" + property, () -> read(getter, target));
                }
            }
        }
        return this;
    }

    /** The first of them that differs by now. */
    public Optional<String> change() {
        return unchanged.keySet().stream()
                .filter(name -> !Objects.requireNonNull(unchanged.get(name)).get())
                .findFirst();
    }

    /** Some getters load a store, and fail on one that is not there. */
    private static @Nullable Object read(Method getter, @Nullable Object target) {
        try {
            return getter.invoke(target);
        } catch (ReflectiveOperationException e) {
            return e.getClass();
        }
    }

    private static @Nullable Object copy(@Nullable Object value) {
        return value instanceof Collection<?> changing ? changing.toArray() : value;
    }
}
