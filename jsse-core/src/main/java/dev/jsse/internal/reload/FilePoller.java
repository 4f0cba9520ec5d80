package dev.jsse.internal.reload;

import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.resource.CrlDownload;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Polls one context's files, and refreshes its CRLs at URLs. One timer hands each poll and each download to a thread of
 * its own, so that a slow one delays no other. The threads exist only while there is a poller. A context that nobody
 * holds any more is dropped, so forgetting to close one leaks nothing.
 */
public final class FilePoller {

    private record Threads(ScheduledThreadPoolExecutor timer, ExecutorService workers) {}

    private static final Set<FilePoller> OPEN = new HashSet<>();
    private static @Nullable Threads threads;

    private final WeakReference<MaterialReloader> reloader;
    private final Duration interval;
    private final List<Job> jobs = new ArrayList<>();

    private FilePoller(MaterialReloader reloader, Duration interval) {
        this.reloader = new WeakReference<>(reloader);
        this.interval = interval;
    }

    public static FilePoller start(MaterialReloader reloader, Duration interval) {
        FilePoller poller = new FilePoller(reloader, interval);
        reloader.heartbeat().expectEvery(interval);
        synchronized (OPEN) {
            if (threads == null) {
                threads = new Threads(
                        new ScheduledThreadPoolExecutor(1, new DaemonThreads("jsse-reload-timer")),
                        Executors.newCachedThreadPool(new DaemonThreads("jsse-reload")));
                threads.timer().setRemoveOnCancelPolicy(true);
            }
            OPEN.add(poller);
            poller.repeat(poller::poll, interval);
            for (CrlDownload download : reloader.downloads()) {
                poller.repeat(target -> poller.refresh(download, target), poller.untilDue(download));
            }
        }
        return poller;
    }

    public void stop() {
        synchronized (OPEN) {
            if (OPEN.remove(this)) {
                jobs.forEach(job -> Objects.requireNonNull(job.next).cancel(false));
                if (OPEN.isEmpty()) {
                    Objects.requireNonNull(threads).timer().shutdown();
                    threads.workers().shutdown();
                    threads = null;
                }
            }
        }
    }

    private void repeat(Function<MaterialReloader, Duration> step, Duration firstDelay) {
        Job job = new Job(step);
        jobs.add(job);
        job.schedule(firstDelay);
    }

    private Duration poll(MaterialReloader target) {
        try {
            target.poll();
        } finally {
            target.heartbeat().beat();
        }
        return interval;
    }

    private Duration refresh(CrlDownload download, MaterialReloader target) {
        if (!Instant.now().isBefore(download.refreshDue())) {
            String before = download.version();
            download.refresh();
            if (!download.version().equals(before) && isOpen()) {
                target.poll();
            }
        }
        return untilDue(download);
    }

    /** No longer than the interval, since another reload may bring a CRL that is due sooner. */
    private Duration untilDue(CrlDownload download) {
        Duration left = Duration.between(Instant.now(), download.refreshDue());
        return left.compareTo(interval) < 0 ? left : interval;
    }

    private boolean isOpen() {
        synchronized (OPEN) {
            return OPEN.contains(this);
        }
    }

    /** Runs a step again and again. The step returns the delay until its next run. */
    private final class Job implements Runnable {

        private final Function<MaterialReloader, Duration> step;
        private @Nullable Future<?> next;

        Job(Function<MaterialReloader, Duration> step) {
            this.step = step;
        }

        void schedule(Duration delay) {
            synchronized (OPEN) {
                if (isOpen()) {
                    Threads current = Objects.requireNonNull(threads);
                    next = current.timer()
                            .schedule(
                                    () -> handTo(current.workers()),
                                    TimeUnit.NANOSECONDS.convert(delay),
                                    TimeUnit.NANOSECONDS);
                }
            }
        }

        private void handTo(ExecutorService workers) {
            try {
                workers.execute(this);
            } catch (RuntimeException | OutOfMemoryError e) {
                // The last poller has stopped, or no thread can be started just now.
                schedule(interval);
            }
        }

        @Override
        public void run() {
            MaterialReloader target = reloader.get();
            if (target == null) {
                stop();
                return;
            }
            Duration delay = interval;
            try {
                delay = step.apply(target);
            } catch (Throwable e) {
                // Polling would stop in silence, and the certificates would quietly run out.
                logFailure(e);
            }
            schedule(delay);
        }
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
