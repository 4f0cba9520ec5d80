package dev.jsse.internal.trust.ocsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OcspCacheTest {

    private static final OcspAnswer GOOD = new OcspAnswer(OcspAnswer.Status.GOOD, "", Instant.MAX, null);

    private final OcspCache cache = new OcspCache(2);

    @Test
    void whenFullTheLongestUnusedGoes() {
        cache.put("a", GOOD);
        cache.put("b", GOOD);
        assertThat(cache.get("a")).isEqualTo(GOOD);
        cache.put("c", GOOD);
        assertThat(Stream.of("a", "b", "c").filter(key -> cache.get(key) != null))
                .containsExactly("a", "c");
    }

    @Test
    void thoseWhoAskAtOnceShareOneRequest() throws Exception {
        OcspAnswer notKept = OcspAnswer.failed(OcspAnswer.Status.UNAVAILABLE, "slow", null);
        CompletableFuture<OcspAnswer> responder = new CompletableFuture<>();
        AtomicInteger requests = new AtomicInteger();
        FutureTask<OcspAnswer> last = null;
        for (int i = 0; i < 3; i++) {
            last = new FutureTask<>(() -> cache.get("a", () -> {
                requests.incrementAndGet();
                return responder.join();
            }));
            Thread asker = new Thread(last);
            asker.setDaemon(true);
            asker.start();
            await().atMost(Duration.ofSeconds(30)).until(() -> asker.getState() == Thread.State.WAITING);
        }
        responder.complete(notKept);
        assertThat(last.get()).isEqualTo(notKept);
        assertThat(requests).hasValue(1);
    }
}
