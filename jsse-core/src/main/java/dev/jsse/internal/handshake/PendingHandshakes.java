package dev.jsse.internal.handshake;

import dev.jsse.internal.DaemonThreads;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The client handshakes of one context that have begun and not ended. A library may wait for ever, or drop a connection
 * without closing its engine or socket, so a handshake is reported once it is overdue or the context closes.
 */
final class PendingHandshakes {

    interface Handshake {

        /** Reports that it has not ended. The argument completes "The handshake was still waiting". */
        void overdue(String when);
    }

    private static final int POLLS_PER_LIMIT = 5;

    private final Duration limit;
    private final Map<Handshake, Long> startTimes = new ConcurrentHashMap<>();
    private @Nullable Thread timer;

    PendingHandshakes(Duration limit) {
        this.limit = limit;
    }

    /** The timer's thread ends when it finds nothing pending, so a busy client starts at most one for each poll. */
    synchronized void add(Handshake handshake) {
        startTimes.put(handshake, System.nanoTime());
        if (timer == null) {
            timer = new DaemonThreads("jsse-handshake-timer").newThread(this::poll);
            timer.start();
        }
    }

    void remove(Handshake handshake) {
        startTimes.remove(handshake);
    }

    /** Reports all that are pending, and ends the timer's thread. */
    void flush() {
        synchronized (this) {
            if (timer != null) {
                timer.interrupt();
                timer = null;
            }
        }
        report(Duration.ZERO, "when the TLS context was closed");
    }

    private void poll() {
        try {
            do {
                TimeUnit.NANOSECONDS.sleep(limit.toNanos() / POLLS_PER_LIMIT);
                report(limit, "after " + limit.toSeconds() + " seconds");
            } while (isTimerNeeded());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean isTimerNeeded() {
        if (startTimes.isEmpty() && Thread.currentThread().equals(timer)) {
            timer = null;
        }
        return Thread.currentThread().equals(timer);
    }

    private void report(Duration age, String when) {
        startTimes.forEach((handshake, start) -> {
            if (System.nanoTime() - start >= age.toNanos() && startTimes.remove(handshake, start)) {
                handshake.overdue(when);
            }
        });
    }
}
