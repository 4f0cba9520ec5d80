package dev.jsse.internal.trust.ocsp;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps each verdict until its next update. When it is full, the one that was not used for longest goes. */
final class OcspCache {

    private final int capacity;
    private final Map<String, OcspAnswer> answers = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, CompletableFuture<OcspAnswer>> underWay = new ConcurrentHashMap<>();

    OcspCache(int capacity) {
        this.capacity = capacity;
    }

    synchronized @Nullable OcspAnswer get(String key) {
        OcspAnswer answer = answers.get(key);
        if (answer != null && !Instant.now().isBefore(answer.keepUntil())) {
            answers.remove(key);
            return null;
        }
        return answer;
    }

    synchronized void put(String key, OcspAnswer answer) {
        if (answer.isVerified() && Instant.now().isBefore(answer.keepUntil())) {
            // A cause has a stack trace, which is many times the size of the rest.
            answers.put(key, new OcspAnswer(answer.status(), answer.detail(), answer.keepUntil(), null));
            if (answers.size() > capacity) {
                answers.remove(answers.keySet().iterator().next());
            }
        }
    }

    /** Handshakes that need the same answer at the same time share one request. */
    @SuppressWarnings("FutureReturnValueIgnored") // The last stage passes every outcome on.
    CompletableFuture<OcspAnswer> get(String key, Supplier<CompletableFuture<OcspAnswer>> responder) {
        CompletableFuture<OcspAnswer> mine = new CompletableFuture<>();
        CompletableFuture<OcspAnswer> other = underWay.putIfAbsent(key, mine);
        if (other != null) {
            return other;
        }
        CompletableFuture.completedFuture(get(key))
                .thenCompose(kept -> kept != null ? CompletableFuture.completedFuture(kept) : responder.get())
                .whenComplete((answer, bug) -> {
                    if (bug == null) {
                        put(key, answer);
                    }
                    // Before the waiters go on, so that the next handshake of one of them does not get a failure again.
                    underWay.remove(key);
                })
                .handle((answer, bug) -> bug == null ? mine.complete(answer) : mine.completeExceptionally(bug));
        return mine;
    }
}
