package dev.jsse.internal.trust.ocsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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
    void thoseWhoAskAtOnceShareOneRequest() {
        OcspAnswer notKept = OcspAnswer.failed(OcspAnswer.Status.UNAVAILABLE, "slow", null);
        CompletableFuture<OcspAnswer> responder = new CompletableFuture<>();
        AtomicInteger requests = new AtomicInteger();
        List<CompletableFuture<OcspAnswer>> answers = Stream.generate(() -> cache.get("a", () -> {
                    requests.incrementAndGet();
                    return responder;
                }))
                .limit(3)
                .toList();
        responder.complete(notKept);
        assertThat(answers).allSatisfy(answer -> assertThat(answer).isCompletedWithValue(notKept));
        assertThat(cache.get("a")).isNull();
        assertThat(requests).hasValue(1);
    }
}
