package dev.jsse.internal.reload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.Setting;
import dev.jsse.testing.CapturedLog;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ReloadHeartbeatTest {

    private long now;

    @Test
    void anOverduePollIsLoggedOnceForEachStall() {
        ReloadHeartbeat pulse = new ReloadHeartbeat(Setting.property("ssl.config"), () -> now);
        try (CapturedLog log = new CapturedLog()) {
            pulse.expectEvery(Duration.ofMinutes(10));
            for (int stall = 1; stall <= 2; stall++) {
                assertThat(isOverdueAfter(11, pulse)).isFalse();
                assertThat(isOverdueAfter(2, pulse)).isTrue();
                assertThat(isOverdueAfter(2, pulse)).isTrue();
                assertThat(log.warnings()).hasSize(stall).allMatch(warning -> warning.contains("jsse-reload"));
                pulse.beat();
            }
            pulse.expectNone();
            assertThat(isOverdueAfter(60, pulse)).isFalse();
        }
    }

    private boolean isOverdueAfter(int minutes, ReloadHeartbeat pulse) {
        now += Duration.ofMinutes(minutes).toNanos();
        return pulse.isOverdue();
    }
}
