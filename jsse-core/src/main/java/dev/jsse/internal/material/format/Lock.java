package dev.jsse.internal.material.format;

import org.jspecify.annotations.Nullable;

/** Something that may need a password. */
@FunctionalInterface
public interface Lock<T> {

    /** Null if the password is wrong, or missing and needed. */
    @Nullable
    T open(@Nullable String password);
}
