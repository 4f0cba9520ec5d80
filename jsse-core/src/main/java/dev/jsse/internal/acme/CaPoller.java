package dev.jsse.internal.acme;

import static dev.jsse.internal.acme.RenewalSchedule.clamp;
import static dev.jsse.internal.acme.RenewalSchedule.earliest;
import static dev.jsse.internal.acme.RenewalSchedule.latest;

import dev.jsse.internal.settings.AcmeSettings;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.shredzone.acme4j.AcmeJsonResource;
import org.shredzone.acme4j.exception.AcmeException;

/** Repeats the read-only requests of one attempt at an order, until its deadline. */
final class CaPoller {

    interface Request {
        void send() throws AcmeException;
    }

    interface Condition {
        boolean isMet() throws OrderException;
    }

    private static final Duration FIRST_INTERVAL = Duration.ofMillis(100);
    private static final Duration MAX_INTERVAL = Duration.ofSeconds(5);
    private static final Duration FIRST_RETRY_AFTER_LIMIT = Duration.ofSeconds(3);
    private static final Duration MAX_RETRY_AFTER_LIMIT = Duration.ofMinutes(1);
    private static final int MAX_RETRIES = 4;

    private final AcmeSettings settings;
    private final CaTransport transport;
    private final Instant deadline;
    private final StopSignal stop;

    CaPoller(AcmeSettings settings, CaTransport transport, Duration timeout, StopSignal stop) {
        this.settings = settings;
        this.transport = transport;
        this.deadline = Instant.now().plus(timeout);
        this.stop = stop;
    }

    /** Sends again after a server error, or after the 404 of a replica that lags behind the one that we wrote to. */
    void retrying(Request request) throws AcmeException, InterruptedException {
        for (int retries = 0; ; retries++) {
            try {
                request.send();
                return;
            } catch (AcmeException e) {
                // A request that a stop cut short is no failure of the CA.
                stop.check();
                Instant now = Instant.now();
                if (retries == MAX_RETRIES
                        || (transport.status() != 404 && transport.status() < 500)
                        || transport.retryAfter().isAfter(now.plus(MAX_INTERVAL))) {
                    throw e;
                }
                stop.waitUntil(latest(now.plus(FIRST_INTERVAL.multipliedBy(1L << retries)), transport.retryAfter()));
            }
        }
    }

    /**
     * Fetches a resource until the condition is met. {@code Retry-After} is only the CA's estimate here, and some name
     * a day for what takes seconds, so it is honoured for no longer than we have waited already.
     */
    void until(AcmeJsonResource resource, Condition done) throws AcmeException, OrderException, InterruptedException {
        Instant start = Instant.now();
        Duration interval = FIRST_INTERVAL;
        boolean logged = false;
        retrying(resource::fetch);
        while (!done.isMet()) {
            Instant now = Instant.now();
            if (now.isAfter(deadline)) {
                throw new OrderException(
                                OrderFailureReason.UNAVAILABLE,
                                "The CA did not finish the order in time.",
                                "If this lasts, ask the CA, which may be waiting for someone's approval.")
                        .leavingOrderOpen();
            }
            Instant limit =
                    now.plus(clamp(Duration.between(start, now), FIRST_RETRY_AFTER_LIMIT, MAX_RETRY_AFTER_LIMIT));
            Instant asked = transport.retryAfter();
            if (!logged && asked.isAfter(now.plus(MAX_RETRY_AFTER_LIMIT))) {
                logged = true;
                AcmeLog.info(
                        settings,
                        "The CA is still processing the order, and expects to take until "
                                + asked.truncatedTo(ChronoUnit.SECONDS)
                                + ". The order is kept, and polled at least once a minute.");
            }
            stop.waitUntil(latest(now.plus(interval), earliest(asked, limit)));
            interval = clamp(interval.multipliedBy(2), FIRST_INTERVAL, MAX_INTERVAL);
            retrying(resource::fetch);
        }
    }
}
