package dev.jsse.spring.boot.internal.components.common;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Reads what an application gave to a builder that has no getters. */
public final class BuilderFields {

    private BuilderFields() {}

    /** Null also where this version of the library has no such field, so no protection may rest on the answer. */
    public static @Nullable Object read(Object builder, String name) {
        Field field = ReflectionUtils.findField(builder.getClass(), name);
        return field != null && field.trySetAccessible() ? ReflectionUtils.getField(field, builder) : null;
    }
}
