package dev.jsse;

import org.jspecify.annotations.Nullable;

/** Supplies the values of <code>{{key}}</code> placeholders. {@code System::getProperty} is one. */
@FunctionalInterface
public interface PlaceholderResolver {

    /** The key's value, which is used literally, or null if it has none. */
    @Nullable
    String resolve(String key);
}
