package dev.jsse.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;

/**
 * Counts the CPU time of this JVM's threads, but for the one that asks. The process's own figure ticks in steps of 10
 * ms, and includes the compiler, which is busy for minutes after the code that matters is done.
 */
final class CpuMeter {

    private static final long LOOK_MILLIS = 10;
    private static final long IDLE_NANOS = 200_000;

    private final Map<Long, Long> threads = new HashMap<>();

    /**
     * In nanoseconds. It collects and then waits for the finalizers, or the native engines that one contender leaves to
     * the collector would be freed in another's round.
     */
    long sinceLastReading() throws InterruptedException {
        System.gc();
        long spent = sinceLastLook();
        long more;
        do {
            Thread.sleep(LOOK_MILLIS);
            more = sinceLastLook();
            spent += more;
        } while (more > IDLE_NANOS);
        return spent;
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
        return spent;
    }
}
