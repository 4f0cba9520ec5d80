package dev.jsse.internal.reload;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;

/**
 * Tells when a context's files are no longer polled, as when a listener or a network file system blocks the thread
 * that polls them. That thread can't report this, so handshakes and health checks ask.
 */
public final class ReloadHeartbeat {

    /** Longer than a slow download may take. */
    private static final Duration GRACE = Duration.ofMinutes(2);

    private final Setting setting;
    private final LongSupplier nanos;
    private final AtomicBoolean logged = new AtomicBoolean();

    /** Zero while nothing polls. */
    private volatile long limitNanos;

    private volatile long lastPoll;

    ReloadHeartbeat(Setting setting, LongSupplier nanos) {
        this.setting = setting;
        this.nanos = nanos;
    }

    void expectEvery(Duration interval) {
        beat();
        limitNanos = interval.plus(GRACE).toNanos();
    }

    void expectNone() {
        limitNanos = 0;
    }

    void beat() {
        lastPoll = nanos.getAsLong();
        logged.set(false);
    }

    /** Whether a poll is overdue. The first to find that logs it. */
    public boolean isOverdue() {
        long limit = limitNanos;
        if (limit == 0 || nanos.getAsLong() - lastPoll <= limit) {
            return false;
        }
        if (!logged.getAndSet(true)) {
            Warnings.logged()
                    .add(
                            setting,
                            "The files have not been polled for minutes, so new certificates are not loaded."
                                    + " A thread dump shows what blocks the thread jsse-reload, such as a listener or a"
                                    + " network file system.");
        }
        return true;
    }
}
