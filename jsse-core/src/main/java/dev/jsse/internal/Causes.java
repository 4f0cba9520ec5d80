package dev.jsse.internal;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks an exception's causes. */
public final class Causes {

    /** Causes can form a cycle. */
    private static final int MOST = 16;

    private Causes() {}

    /** The failure itself, and then its causes from the outermost to the root. Empty for null. */
    public static Stream<Throwable> of(@Nullable Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MOST);
    }
}
