package dev.jsse.testing;

import static org.awaitility.Awaitility.await;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** The JVM's direct buffers. */
public final class DirectBuffers {

    private DirectBuffers() {}

    /**
     * Collects until their number stands still, and returns it. A buffer may go only after its owner's finalizer, and
     * on a thread of its own.
     */
    @SuppressWarnings("removal")
    public static long collect() {
        AtomicLong last = new AtomicLong(-1);
        await().during(Duration.ofMillis(500)).atMost(Duration.ofMinutes(1)).until(() -> {
            System.gc();
            System.runFinalization();
            long now = count();
            return last.getAndSet(now) == now;
        });
        return last.get();
    }

    private static long count() {
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("direct"))
                .mapToLong(BufferPoolMXBean::getCount)
                .sum();
    }
}
