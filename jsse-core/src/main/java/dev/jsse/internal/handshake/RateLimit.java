package dev.jsse.internal.handshake;

import dev.jsse.internal.DaemonThreads;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Admits the first event of each kind in a period, and a few more of any kind. The rest are counted, and the counts are
 * reported when the period ends. The kinds must be few, and never a peer's choice.
 */
final class RateLimit {

    private static final int REPEATS = 5;

    private final long periodNanos;
    private final Consumer<String> counts;
    private final Set<String> seen = new HashSet<>();
    private final Map<String, Long> leftOut = new TreeMap<>();
    private long periodEnd = System.nanoTime();
    private int repeats;
    private boolean flooded;
    private @Nullable Thread timer;

    RateLimit(Duration period, Consumer<String> counts) {
        this.periodNanos = period.toNanos();
        this.counts = counts;
    }

    boolean admits(String kind) {
        return admits(kind, System.nanoTime());
    }

    synchronized boolean admits(String kind, long now) {
        if (now - periodEnd >= 0) {
            // While a flood lasts, one example of each kind is enough.
            repeats = flooded && now - periodEnd < periodNanos ? 0 : REPEATS;
            flooded = false;
            periodEnd = now + periodNanos;
            seen.clear();
        }
        if (seen.add(kind)) {
            return true;
        }
        if (repeats > 0) {
            repeats--;
            return true;
        }
        flooded = true;
        leftOut.merge(kind, 1L, Long::sum);
        if (timer == null) {
            timer = flushAfter(periodEnd - now);
        }
        return false;
    }

    /** Reports the counts, if there are any. */
    void flush() {
        String text;
        synchronized (this) {
            if (timer != null && !timer.equals(Thread.currentThread())) {
                timer.interrupt();
            }
            timer = null;
            if (leftOut.isEmpty()) {
                return;
            }
            text = leftOut.values().stream().mapToLong(Long::longValue).sum() + " in all "
                    + leftOut.entrySet().stream()
                            .map(count -> count.getKey() + ": " + count.getValue())
                            .collect(Collectors.joining(", ", "(", ")"));
            leftOut.clear();
        }
        counts.accept(text);
    }

    /** A thread of its own, which exists only while there is a count to report. */
    private Thread flushAfter(long nanos) {
        Runnable wait = () -> {
            try {
                TimeUnit.NANOSECONDS.sleep(nanos);
                flush();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        };
        Thread thread = new DaemonThreads("jsse-handshake-log").newThread(wait);
        thread.start();
        return thread;
    }
}
