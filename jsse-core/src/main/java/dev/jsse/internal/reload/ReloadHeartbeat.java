package dev.jsse.internal.reload;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;

/**
 * Tells when a context's files are no longer looked at, as when a listener or a network file system blocks the thread
 * that all watches share. That thread can't report this, so handshakes and health checks ask.
 */
public final class ReloadHeartbeat {

    /** Longer than a slow download may take. */
    private static final Duration GRACE = Duration.ofMinutes(2);

    private final Setting setting;
    private final LongSupplier nanos;
    private final AtomicBoolean told = new AtomicBoolean();

    /** Zero while nothing watches. */
    private volatile long patience;

    private volatile long lastLook;

    ReloadHeartbeat(Setting setting, LongSupplier nanos) {
        this.setting = setting;
        this.nanos = nanos;
    }

    void expectEvery(Duration interval) {
        beat();
        patience = interval.plus(GRACE).toNanos();
    }

    void expectNone() {
        patience = 0;
    }

    void beat() {
        lastLook = nanos.getAsLong();
        told.set(false);
    }

    /** Whether a look is overdue. The first to find that logs it. */
    public boolean isOverdue() {
        long limit = patience;
        if (limit == 0 || nanos.getAsLong() - lastLook <= limit) {
            return false;
        }
        if (!told.getAndSet(true)) {
            Warnings.logged()
                    .add(
                            setting,
                            "The files have not been looked at for minutes, so new certificates are not taken up."
                                    + " A thread dump shows what blocks the thread jsse-reload, such as a listener or a"
                                    + " network file system.");
        }
        return true;
    }
}
