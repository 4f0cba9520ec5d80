package dev.jsse.benchmarks;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Counts the CPU time of this JVM's threads and the pauses of its collector. The process's own figure ticks in steps of
 * 10 ms, and includes the compiler, which is busy for minutes after the code that matters is done.
 */
final class CpuMeter {

    private final Map<Long, Long> threads = new HashMap<>();
    private long collecting;

    /** In nanoseconds. */
    long sinceLastReading() {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long spent = 0;
        for (long thread : clock.getAllThreadIds()) {
            long now = clock.getThreadCpuTime(thread);
            if (now >= 0) {
                spent += now - threads.getOrDefault(thread, 0L);
                threads.put(thread, now);
            }
        }
        long before = collecting;
        collecting = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                .sum();
        return spent + TimeUnit.MILLISECONDS.toNanos(collecting - before);
    }
}
