package dev.jsse.internal.reload;

import dev.jsse.internal.material.ResourceSnapshot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Decides at which poll a failed reload is tried again. That is at once when a file changes or a postdated certificate
 * or CRL becomes valid. Otherwise it backs off, since only a URL, a token or a provider could then answer differently.
 */
final class ReloadRetry {

    private static final int MAX_POLLS_BETWEEN = 32;

    private final ResourceSnapshot failed;
    private final int interval;
    private int polls;

    /** @param previous the retry that led to the same failure, if there was one */
    ReloadRetry(ResourceSnapshot failed, @Nullable ReloadRetry previous) {
        this.failed = failed;
        this.interval = previous == null ? 1 : Math.min(2 * previous.interval, MAX_POLLS_BETWEEN);
    }

    /** Counts one poll. */
    boolean isDue() {
        return ++polls >= interval || failed.hasBecomeValid(Instant.now()) || failed.changed();
    }
}
