package dev.jsse.internal.acme;

import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Ends every wait of one renewal. An interrupt alone would not do: a library or a listener may swallow it. */
final class StopSignal {

    private final CountDownLatch stopped = new CountDownLatch(1);

    void signal() {
        stopped.countDown();
    }

    boolean isSignalled() {
        return stopped.getCount() == 0;
    }

    void check() throws InterruptedException {
        waitUntil(Instant.EPOCH);
    }

    /** Throws if the signal has come, or comes before then. */
    void waitUntil(Instant time) throws InterruptedException {
        if (stopped.await(time.toEpochMilli() + 1 - System.currentTimeMillis(), TimeUnit.MILLISECONDS)) {
            throw new InterruptedException();
        }
    }
}
