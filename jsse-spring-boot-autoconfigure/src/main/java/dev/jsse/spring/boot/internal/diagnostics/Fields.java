package dev.jsse.spring.boot.internal.diagnostics;

import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** An object in the endpoint's answer. It leaves out the fields that have no value. */
final class Fields extends LinkedHashMap<String, Object> {

    private static final long serialVersionUID = 1L;

    Fields with(String name, @Nullable Object value) {
        if (value != null) {
            put(name, value);
        }
        return this;
    }

    /** For a time, a name or a constant, so that it reads the same with any JSON library. */
    Fields withText(String name, @Nullable Object value) {
        return with(name, value == null ? null : value.toString());
    }
}
