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
        ReloadHeartbeat heartbeat = new ReloadHeartbeat(Setting.property("ssl.config"), () -> now);
        try (CapturedLog log = new CapturedLog()) {
            heartbeat.expectEvery(Duration.ofMinutes(10));
            for (int stall = 1; stall <= 2; stall++) {
                assertThat(isOverdueAfter(11, heartbeat)).isFalse();
                assertThat(isOverdueAfter(2, heartbeat)).isTrue();
                assertThat(isOverdueAfter(2, heartbeat)).isTrue();
                assertThat(log.warnings()).hasSize(stall).allMatch(warning -> warning.contains("jsse-reload"));
                heartbeat.beat();
            }
            heartbeat.expectNone();
            assertThat(isOverdueAfter(60, heartbeat)).isFalse();
        }
    }

    private boolean isOverdueAfter(int minutes, ReloadHeartbeat heartbeat) {
        now += Duration.ofMinutes(minutes).toNanos();
        return heartbeat.isOverdue();
    }
}
