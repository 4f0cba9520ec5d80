package dev.jsse.internal.material.format;

import org.jspecify.annotations.Nullable;

/** A key or a store that may need a password to open. */
@FunctionalInterface
public interface EncryptedContent<T> {

    /** Null if the password is wrong, or missing and needed. */
    @Nullable
    T open(@Nullable String password);
}
