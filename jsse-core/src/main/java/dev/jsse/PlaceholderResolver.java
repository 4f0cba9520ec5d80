package dev.jsse;

import org.jspecify.annotations.Nullable;

/** Supplies the values of <code>{{key}}</code> placeholders. {@code System::getProperty} is one. */
@FunctionalInterface
public interface PlaceholderResolver {

    /**
     * Looks up one placeholder.
     *
     * @param key the name in the placeholder, without braces or default
     * @return the value, which is used literally, or null if the key has none
     */
    @Nullable
    String resolve(String key);
}
