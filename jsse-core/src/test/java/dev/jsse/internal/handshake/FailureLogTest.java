package dev.jsse.internal.handshake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.HandshakeFailure;
import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.HandshakeFailure.Side;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Noise on a public port fills neither the log nor memory. */
class FailureLogTest {

    private final List<HandshakeFailure> heard = new ArrayList<>();
    private final FailureLog failures = new FailureLog("global", heard::add);

    @Test
    void aFloodGivesAFewLinesAndACountAndHidesNoOtherReason() {
        try (HandshakeLog log = new HandshakeLog()) {
            for (int i = 0; i < 2000; i++) {
                add(Reason.NOT_TLS, i);
            }
            add(Reason.REVOKED, 2000);
            failures.flush();

            assertThat(log.lines())
                    .hasSize(8)
                    .endsWith(
                            "INFO TLS handshake failed: context=global side=server peer=peer:2000 reason=revoked."
                                    + " Why. Fix: How.",
                            "INFO Failed TLS handshakes left out of this log: context=global, 1994 in all"
                                    + " (server not-tls: 1994).");
        }
        assertThat(heard).hasSize(2001);
        assertThat(failures.recent()).hasSize(20).startsWith(heard.get(2000), heard.get(1999));
    }

    @Test
    void aFloodOfEveryReasonOfAServerStaysWithinTwentyLines() {
        try (HandshakeLog log = new HandshakeLog()) {
            for (int i = 0; i < 2000; i++) {
                add(Reason.values()[i % Reason.values().length], i);
            }
            assertThat(log.lines()).hasSizeLessThanOrEqualTo(20);
            for (Reason reason : Reason.values()) {
                assertThat(log.lines()).anyMatch(line -> line.contains("reason=" + reason + "."));
            }
            failures.flush();
        }
    }

    @Test
    void aLastingFloodGetsOneExampleEachPeriodAndQuietRestoresTheRest() {
        RateLimit limit = new RateLimit(Duration.ofHours(1), counts -> {});
        long start = System.nanoTime();
        List<Long> admitted = IntStream.of(0, 61, 122, 300)
                .mapToObj(minute -> IntStream.range(0, 100)
                        .filter(i -> limit.admits("kind", start + TimeUnit.MINUTES.toNanos(minute)))
                        .count())
                .toList();
        limit.flush();

        assertThat(admitted).containsExactly(6L, 1L, 1L, 6L);
    }

    @Test
    void theCountComesThoughNoFailureFollows() throws Exception {
        CompletableFuture<String> counts = new CompletableFuture<>();
        RateLimit limit = new RateLimit(Duration.ofMillis(1), counts::complete);
        long now = System.nanoTime();
        IntStream.range(0, 7).forEach(i -> limit.admits("kind", now));

        assertThat(counts.get(20, TimeUnit.SECONDS)).isEqualTo("1 in all (kind: 1)");
    }

    private void add(Reason reason, int port) {
        failures.add(Side.SERVER, "peer:" + port, new FailureExplanation(reason, "Why.", "How."));
    }
}
