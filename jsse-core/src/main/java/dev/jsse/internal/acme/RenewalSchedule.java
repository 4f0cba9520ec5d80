package dev.jsse.internal.acme;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Schedules orders, retries and polls for renewal information (ARI). Waits scale with the certificate's lifetime. */
final class RenewalSchedule {

    /** Six attempts in the first hour, which Let's Encrypt's limit on failed validations allows. */
    private static final List<Duration> BACK_OFF = Stream.of(10, 60, 300, 900, 1800, 3600, 10_800, 21_600)
            .map(Duration::ofSeconds)
            .toList();

    private static final Duration MAX_RETRY_AFTER = Duration.ofDays(7);
    private static final Duration DEFAULT_POLL_INTERVAL = Duration.ofHours(6);

    private static final Duration MAX_POLL_INTERVAL = Duration.ofDays(1);
    private static final Duration OPEN_ORDER_RETRY = Duration.ofSeconds(30);

    /** A certificate that lives for less is renewed halfway, to leave days for an outage. */
    private static final Duration SHORT_LIFETIME = Duration.ofDays(10);

    private RenewalSchedule() {}

    /** When the next order is due, waits included. */
    static Instant nextOrder(@Nullable X509Certificate certificate, RenewalState state) {
        return latest(
                certificate == null ? Instant.EPOCH : renewal(certificate, state),
                state.backoff().retryAt(),
                state.backoff().retryAfter());
    }

    private static Instant renewal(X509Certificate certificate, RenewalState state) {
        Instant end = certificate.getNotAfter().toInstant();
        Duration lifetime = lifetime(certificate);
        Instant due = end.minus(lifetime.dividedBy(lifetime.compareTo(SHORT_LIFETIME) < 0 ? 2 : 3));
        if (!state.renewalInfo().window().isEmpty()) {
            // Whatever the CA says, leave time for an order and for another try.
            due = earliest(state.renewalInfo().renewAt(), end.minus(lifetime.dividedBy(10)));
        }
        return latest(due, state.earliestRenewal());
    }

    static Instant earliestRenewal(X509Certificate issued, Instant now) {
        Duration third = Duration.between(now, issued.getNotAfter().toInstant()).dividedBy(3);
        return now.plus(clamp(third, Duration.ofSeconds(1), Duration.ofHours(1)));
    }

    /** The end of our own wait after so many failures in a row. */
    static Instant retry(int failures, @Nullable X509Certificate certificate, Instant now) {
        Duration wait = backoff(failures, certificate, now);
        return now.plus(wait).plusMillis(ThreadLocalRandom.current().nextLong(wait.toMillis() / 10 + 1));
    }

    /** As {@link #retry}, for an order that the CA holds open. */
    static Instant retryOpenOrder(int failures, @Nullable X509Certificate certificate, Instant now) {
        return earliest(retry(failures, certificate, now), now.plus(OPEN_ORDER_RETRY));
    }

    private static Duration backoff(int failures, @Nullable X509Certificate certificate, Instant now) {
        Duration wait = BACK_OFF.get(Math.max(1, Math.min(failures, BACK_OFF.size())) - 1);
        return certificate != null && now.isBefore(certificate.getNotAfter().toInstant())
                ? scaled(wait, certificate)
                : wait;
    }

    /** Cuts each wait to the longest that could be chosen now. A longer one was stored while a clock was ahead. */
    static RenewalState bounded(RenewalState state, @Nullable X509Certificate certificate, Instant now) {
        RenewalState.Backoff backoff = state.backoff();
        Duration wait = backoff(backoff.failures(), certificate, now);
        return new RenewalState(
                state.certificate(),
                earliest(state.earliestRenewal(), certificate == null ? now : earliestRenewal(certificate, now)),
                state.renewalInfo().withNextPoll(earliest(state.renewalInfo().nextPoll(), now.plus(MAX_POLL_INTERVAL))),
                backoff.withWaits(
                        earliest(backoff.retryAt(), now.plus(wait).plus(wait.dividedBy(10))),
                        retryAfter(backoff.retryAfter(), now)));
    }

    /** A CA's wait is honoured up to a week, lest one wrong header stop renewal for good. */
    static Instant retryAfter(Instant asked, Instant now) {
        return earliest(asked, now.plus(MAX_RETRY_AFTER));
    }

    /** When to poll for renewal information again. The CA's Retry-After is the epoch if it sent none. */
    static Instant nextRenewalInfoPoll(Instant retryAfter, X509Certificate certificate, Instant now) {
        return now.plus(
                retryAfter.equals(Instant.EPOCH)
                        ? scaled(DEFAULT_POLL_INTERVAL, certificate)
                        : clamp(
                                Duration.between(now, retryAfter),
                                scaled(Duration.ofMinutes(1), certificate),
                                MAX_POLL_INTERVAL));
    }

    /** Picks a time in the window at random, as the CA wants, and keeps it while the window stays. */
    static RenewalState.RenewalInfo renewalInfo(RenewalState.RenewalInfo before, Instant start, Instant end) {
        String window = start + "/" + end;
        if (window.equals(before.window())) {
            return before;
        }
        long width = Math.max(1, Duration.between(start, end).toSeconds());
        return new RenewalState.RenewalInfo(
                window, start.plusSeconds(ThreadLocalRandom.current().nextLong(width)), before.nextPoll());
    }

    private static Duration scaled(Duration wait, X509Certificate certificate) {
        return clamp(lifetime(certificate).dividedBy(20), Duration.ofSeconds(1), wait);
    }

    private static Duration lifetime(X509Certificate certificate) {
        return Duration.between(
                certificate.getNotBefore().toInstant(),
                certificate.getNotAfter().toInstant());
    }

    static Duration clamp(Duration value, Duration least, Duration most) {
        return Collections.max(List.of(least, Collections.min(List.of(value, most))));
    }

    static Instant latest(Instant... times) {
        return Collections.max(List.of(times));
    }

    static Instant earliest(Instant... times) {
        return Collections.min(List.of(times));
    }
}
