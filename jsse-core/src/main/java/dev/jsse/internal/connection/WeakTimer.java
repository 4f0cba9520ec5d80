package dev.jsse.internal.connection;

import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.Warnings;
import java.lang.System.Logger.Level;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Acts on an object later, in the background, unless it has been collected by then. So a connection that its library
 * drops without closing leaves nothing behind. The threads exist only while something is scheduled.
 */
final class WeakTimer<T> extends WeakReference<T> implements Runnable {

    /** Several, since a responder that hangs keeps one until it times out. */
    private static final int THREADS = 8;

    private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();
    private static final ScheduledThreadPoolExecutor EXECUTOR =
            new ScheduledThreadPoolExecutor(THREADS, new DaemonThreads("jsse-recheck"));

    static {
        EXECUTOR.setRemoveOnCancelPolicy(true);
        EXECUTOR.setKeepAliveTime(10, TimeUnit.SECONDS);
        EXECUTOR.allowCoreThreadTimeOut(true);
    }

    private final Consumer<T> action;
    private volatile @Nullable Future<?> task;

    private WeakTimer(T target, Consumer<T> action) {
        super(target, COLLECTED);
        this.action = action;
    }

    /** The action must not hold the target. */
    static <T> void schedule(Instant due, T target, Consumer<T> action) {
        for (Reference<?> gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
            Future<?> obsolete = ((WeakTimer<?>) gone).task;
            if (obsolete != null) {
                obsolete.cancel(false);
            }
        }
        WeakTimer<T> timer = new WeakTimer<>(target, action);
        timer.task =
                EXECUTOR.schedule(timer, Duration.between(Instant.now(), due).toMillis() + 1, TimeUnit.MILLISECONDS);
    }

    @Override
    public void run() {
        T target = get();
        try {
            if (target != null) {
                action.accept(target);
            }
        } catch (RuntimeException e) {
            Warnings.LOG.log(Level.WARNING, "An open TLS connection could not be checked again", e);
        }
    }
}
