package dev.jsse.benchmarks;

import static org.awaitility.Awaitility.await;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Counts the CPU time of this JVM's threads, but for the one that asks. The process's own figure ticks in steps of 10
 * ms, and includes the compiler, which is busy for minutes after the code that matters is done.
 */
final class CpuMeter {

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(10);
    private static final long IDLE_NANOS = 200_000;

    private final Map<Long, Long> threads = new HashMap<>();
    private long total;

    /**
     * In nanoseconds. It collects and then waits for the finalizers, or the native engines that one contender leaves to
     * the collector would be freed in another's round.
     */
    long sinceLastReading() {
        long before = total;
        System.gc();
        sinceLastLook();
        await().pollInSameThread().pollInterval(BETWEEN_LOOKS).until(() -> sinceLastLook() <= IDLE_NANOS);
        return total - before;
    }

    private long sinceLastLook() {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long spent = 0;
        for (long thread : clock.getAllThreadIds()) {
            long now = clock.getThreadCpuTime(thread);
            if (now >= 0 && thread != Thread.currentThread().getId()) {
                spent += now - threads.getOrDefault(thread, 0L);
                threads.put(thread, now);
            }
        }
        total += spent;
        return spent;
    }
}
