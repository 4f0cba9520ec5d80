package dev.jsse.internal.acme;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says when to order and when to ask. Waits shrink with the certificate's lifetime, however short. */
final class Schedule {

    /** Six attempts in the first hour, which Let's Encrypt's limit on failed validations allows. */
    private static final List<Duration> BACK_OFF = Stream.of(10, 60, 300, 900, 1800, 3600, 10_800, 21_600)
            .map(Duration::ofSeconds)
            .toList();

    private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(7);
    private static final Duration USUAL_ASKING = Duration.ofHours(6);

    private Schedule() {}

    /** When the next order is due, waits included. */
    static Instant nextOrder(@Nullable X509Certificate certificate, State state) {
        return latest(
                certificate == null ? Instant.EPOCH : renewal(certificate, state),
                state.setback().retryAt(),
                state.setback().retryAfter());
    }

    private static Instant renewal(X509Certificate certificate, State state) {
        Instant end = certificate.getNotAfter().toInstant();
        Duration lifetime = lifetime(certificate);
        Instant due = end.minus(lifetime.dividedBy(3));
        if (!state.advice().window().isEmpty()) {
            // Whatever the CA says, leave time for an order and for another try.
            due = Collections.min(List.of(state.advice().renewAt(), end.minus(lifetime.dividedBy(10))));
        }
        return latest(due, state.earliestRenewal());
    }

    static Instant earliestRenewal(X509Certificate issued, Instant now) {
        Duration third = Duration.between(now, issued.getNotAfter().toInstant()).dividedBy(3);
        return now.plus(within(third, Duration.ofSeconds(1), Duration.ofHours(1)));
    }

    /** The end of our own wait after so many failures in a row. */
    static Instant retry(int failures, @Nullable X509Certificate certificate, Instant now) {
        Duration wait = BACK_OFF.get(Math.max(1, Math.min(failures, BACK_OFF.size())) - 1);
        if (certificate != null && now.isBefore(certificate.getNotAfter().toInstant())) {
            wait = scaled(wait, certificate);
        }
        return now.plus(wait).plusMillis(ThreadLocalRandom.current().nextLong(wait.toMillis() / 10 + 1));
    }

    /** A CA's wait is honoured up to a week, lest one wrong header stop renewal for good. */
    static Instant retryAfter(Instant asked, Instant now) {
        return Collections.min(List.of(asked, now.plus(LONGEST_RETRY_AFTER)));
    }

    /** When to ask for renewal information again. The CA's wish is the epoch if it has none. */
    static Instant nextQuestion(Instant wish, X509Certificate certificate, Instant now) {
        return now.plus(
                wish.equals(Instant.EPOCH)
                        ? scaled(USUAL_ASKING, certificate)
                        : within(
                                Duration.between(now, wish),
                                scaled(Duration.ofMinutes(1), certificate),
                                Duration.ofDays(1)));
    }

    /** Picks a time in the window at random, as the CA wants, and keeps it while the window stays. */
    static State.Advice advice(State.Advice before, Instant start, Instant end) {
        String window = start + "/" + end;
        if (window.equals(before.window())) {
            return before;
        }
        long width = Math.max(1, Duration.between(start, end).toSeconds());
        return new State.Advice(
                window, start.plusSeconds(ThreadLocalRandom.current().nextLong(width)), before.askAt());
    }

    private static Duration scaled(Duration wait, X509Certificate certificate) {
        return within(lifetime(certificate).dividedBy(20), Duration.ofSeconds(1), wait);
    }

    private static Duration lifetime(X509Certificate certificate) {
        return Duration.between(
                certificate.getNotBefore().toInstant(),
                certificate.getNotAfter().toInstant());
    }

    private static Duration within(Duration value, Duration least, Duration most) {
        return Collections.max(List.of(least, Collections.min(List.of(value, most))));
    }

    private static Instant latest(Instant... times) {
        return Collections.max(List.of(times));
    }
}
