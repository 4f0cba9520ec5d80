package dev.jsse.internal.reload;

import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.Warnings;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Polls one context's files. All pollers share one daemon thread, which exists only while there is one. A context
 * that nobody holds any more is dropped, so forgetting to close one leaks nothing.
 */
public final class FilePoller implements Runnable {

    private static final Set<FilePoller> OPEN = new HashSet<>();
    private static @Nullable ScheduledThreadPoolExecutor executor;

    private final WeakReference<MaterialReloader> reloader;
    private @Nullable ScheduledFuture<?> task;

    private FilePoller(MaterialReloader reloader) {
        this.reloader = new WeakReference<>(reloader);
    }

    public static FilePoller start(MaterialReloader reloader, Duration interval) {
        FilePoller poller = new FilePoller(reloader);
        reloader.heartbeat().expectEvery(interval);
        synchronized (OPEN) {
            if (executor == null) {
                executor = new ScheduledThreadPoolExecutor(1, new DaemonThreads("jsse-reload"));
                executor.setRemoveOnCancelPolicy(true);
            }
            OPEN.add(poller);
            poller.task = executor.scheduleWithFixedDelay(
                    poller, interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
        }
        return poller;
    }

    public void stop() {
        synchronized (OPEN) {
            if (OPEN.remove(this)) {
                Objects.requireNonNull(task).cancel(false);
                if (OPEN.isEmpty()) {
                    Objects.requireNonNull(executor).shutdown();
                    executor = null;
                }
            }
        }
    }

    @Override
    public void run() {
        MaterialReloader reloader = this.reloader.get();
        if (reloader == null) {
            stop();
            return;
        }
        try {
            reloader.poll();
        } catch (Throwable e) {
            // The executor would stop polling in silence, and the certificates would quietly run out.
            logFailure(e);
        }
        reloader.heartbeat().beat();
    }

    private static void logFailure(Throwable failure) {
        try {
            Warnings.LOG.log(
                    System.Logger.Level.ERROR, "Watching the TLS files failed, and will be tried again", failure);
        } catch (Throwable ignored) {
            // The log itself is broken, or memory is short. The next poll must come all the same.
        }
    }
}
