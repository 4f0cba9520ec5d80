package dev.jsse.internal.handshake;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class PendingHandshakesTest {

    @Test
    void anOverdueHandshakeIsReportedOnceAndTheTimerEndsAndStartsAgain() throws InterruptedException {
        PendingHandshakes pending = new PendingHandshakes(Duration.ofMillis(50));
        BlockingQueue<Thread> reporters = new LinkedBlockingQueue<>();
        for (int round = 0; round < 2; round++) {
            pending.add(when -> reporters.add(Thread.currentThread()));
            Thread timer = reporters.poll(20, TimeUnit.SECONDS);
            assertThat(timer).isNotNull();
            timer.join(20_000);
            assertThat(timer.isAlive()).isFalse();
        }
        pending.flush();
        assertThat(reporters).isEmpty();
    }
}
