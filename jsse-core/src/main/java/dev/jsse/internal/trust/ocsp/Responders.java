package dev.jsse.internal.trust.ocsp;

import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.trust.ocsp.OcspAnswer.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/**
 * The responders that a certificate names. Requests run in the background, so that a handshake can stop waiting and the
 * answer still reaches the cache. All contexts share one object for the same URLs, since they share threads too.
 */
final class Responders {

    private static final int MAX_KNOWN = 1000;

    /** How long a responder has to itself before the next is asked too. */
    private static final Duration HEAD_START = Duration.ofMillis(400);

    private static final long MIN_GRACE = TimeUnit.SECONDS.toNanos(1);
    private static final long MAX_GRACE = TimeUnit.SECONDS.toNanos(2);

    /** One late answer may be a lost packet. */
    private static final int LATE_WHEN_STALLED = 2;

    private static final int MAX_PENDING_WHEN_STALLED = 64;

    private static final DaemonThreads THREADS = new DaemonThreads("jsse-ocsp");
    private static final Map<List<String>, Responders> KNOWN = new LinkedHashMap<>(16, 0.75f, true);

    private final List<Responder> responders;

    /** How long any number of threads may wait, in nanoseconds. It follows the time that answers take. */
    private long grace = MIN_GRACE;

    /** The waits that have outlasted the grace period since the last answer. */
    private int late;

    private int pending;
    private int waitingLong;

    private Responders(List<String> urls) {
        this.responders = urls.stream().map(Responder::new).toList();
    }

    static Responders at(List<String> urls) {
        synchronized (KNOWN) {
            Responders found = KNOWN.computeIfAbsent(urls, Responders::new);
            if (KNOWN.size() > MAX_KNOWN) {
                KNOWN.remove(KNOWN.keySet().iterator().next());
            }
            return found;
        }
    }

    /** Asks each responder in turn, within one deadline. The first verified answer counts. */
    @SuppressWarnings("FutureReturnValueIgnored") // The last stage passes every outcome on.
    CompletableFuture<OcspAnswer> ask(Responder.Request request, Duration timeout) {
        if (responders.stream().allMatch(Responder::isPaused)) {
            return CompletableFuture.completedFuture(
                    combine(responders.stream().map(Responder::paused).toList()));
        }
        synchronized (this) {
            if (isStalled() && pending >= MAX_PENDING_WHEN_STALLED) {
                return CompletableFuture.completedFuture(tooSlow());
            }
        }
        long start = System.nanoTime();
        long headStart = Math.min(HEAD_START.toNanos(), timeout.toNanos() / responders.size());
        CompletableFuture<OcspAnswer> result = new CompletableFuture<>();
        List<CompletableFuture<OcspAnswer>> attempts = new ArrayList<>();
        for (Responder responder : responders) {
            CompletableFuture<?> earlier = allOf(attempts);
            long delay = attempts.size() * headStart;
            attempts.add(CompletableFuture.supplyAsync(
                    () -> {
                        waitFor(earlier, delay);
                        OcspAnswer answer = result.isDone()
                                ? result.join()
                                : responder.ask(request, timeout.minusNanos(System.nanoTime() - start));
                        if (answer.isVerified()) {
                            result.complete(answer);
                        }
                        return answer;
                    },
                    newThreads()));
        }
        allOf(attempts)
                .thenApply(done ->
                        combine(attempts.stream().map(CompletableFuture::join).toList()))
                .handle((answer, bug) -> bug == null ? result.complete(answer) : result.completeExceptionally(bug));
        synchronized (this) {
            pending++;
        }
        return result.whenComplete((answer, bug) -> finished(start));
    }

    private synchronized void finished(long start) {
        if (--pending == 0) {
            // The responders may have recovered by the next request.
            late = 0;
        }
        if (responders.stream().anyMatch(responder -> responder.hasAnsweredSince(start))) {
            late = 0;
            grace = Math.max(MIN_GRACE, Math.min(2 * (System.nanoTime() - start), MAX_GRACE));
        }
    }

    /**
     * Any thread waits for the grace period, so that a burst of peers can't get past a responder that works. Only a few
     * wait longer, and only those few wait at all once the responders have stalled.
     */
    OcspAnswer await(CompletableFuture<OcspAnswer> answer, Waiter waiter) {
        long first;
        synchronized (this) {
            first = isStalled() ? 0 : grace;
        }
        if (waitFor(answer, first)) {
            return answer.join();
        }
        synchronized (this) {
            if (answer.isDone()) {
                return answer.join();
            }
            late = Math.min(late + 1, LATE_WHEN_STALLED);
            if (waitingLong >= waiter.limit()) {
                return tooSlow();
            }
            waitingLong++;
        }
        try {
            return answer.join();
        } finally {
            synchronized (this) {
                waitingLong--;
            }
        }
    }

    private boolean isStalled() {
        return late >= LATE_WHEN_STALLED;
    }

    private OcspAnswer tooSlow() {
        return OcspAnswer.pending(responders.get(0) + " is slow to answer, and no more handshakes may wait for it");
    }

    /** An answer that does not verify outweighs the lack of one. */
    private static OcspAnswer combine(List<OcspAnswer> failures) {
        OcspAnswer worst = failures.stream()
                .max(Comparator.comparing(failure -> failure.status() == Status.INVALID))
                .orElseThrow();
        return OcspAnswer.failed(
                worst.status(),
                failures.stream().map(OcspAnswer::detail).collect(Collectors.joining("; ")),
                worst.cause());
    }

    private static CompletableFuture<?> allOf(List<CompletableFuture<OcspAnswer>> attempts) {
        return CompletableFuture.allOf(attempts.toArray(new CompletableFuture<?>[0]));
    }

    /** A URL's handler may need the application's classes. */
    private static Executor newThreads() {
        return task -> {
            Thread thread = THREADS.newThread(task);
            thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
            thread.start();
        };
    }

    /** Returns whether it is done. An interrupt does not end the wait, since it must not make a check fail softly. */
    private static boolean waitFor(CompletableFuture<?> future, long nanos) {
        long deadline = System.nanoTime() + nanos;
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    future.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                    return true;
                } catch (InterruptedException e) {
                    interrupted = true;
                } catch (ExecutionException | TimeoutException e) {
                    return future.isDone();
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
