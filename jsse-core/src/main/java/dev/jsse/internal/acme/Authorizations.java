package dev.jsse.internal.acme;

import dev.jsse.internal.IpAddresses;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AcmeDnsSettings;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.shredzone.acme4j.Authorization;
import org.shredzone.acme4j.Problem;
import org.shredzone.acme4j.Status;
import org.shredzone.acme4j.challenge.Dns01Challenge;
import org.shredzone.acme4j.challenge.Http01Challenge;
import org.shredzone.acme4j.challenge.TokenChallenge;
import org.shredzone.acme4j.exception.AcmeException;

/** Answers the challenges of one order, and waits until the CA has validated them. */
final class Authorizations {

    /** The time for a CA to clear the error of an earlier attempt from a challenge that was triggered again. */
    private static final Duration STALE_ERROR_TIME = Duration.ofSeconds(1);

    private final AcmeSettings settings;
    private final OrderFailures failures;
    private final CaPoller poller;
    private final Duration propagationTimeout;
    private final StopSignal stop;
    private final Set<String> loggedErrors = new HashSet<>();

    Authorizations(AcmeSettings settings, CaPoller poller, Duration propagationTimeout, StopSignal stop) {
        this.settings = settings;
        this.failures = new OrderFailures(settings);
        this.poller = poller;
        this.propagationTimeout = propagationTimeout;
        this.stop = stop;
    }

    /**
     * @param serverUp before which no challenge is triggered
     */
    void validate(List<Authorization> all, Instant serverUp)
            throws AcmeException, OrderException, IOException, InterruptedException {
        List<Authorization> open = new ArrayList<>();
        for (Authorization authorization : all) {
            poller.retrying(authorization::fetch);
            if (!isValidated(authorization)) {
                open.add(authorization);
            }
        }
        // All first, because a CA caches the TXT records of a name that two challenges share.
        publishResponses(open);
        for (Authorization authorization : open) {
            TokenChallenge challenge = challengeOf(authorization);
            if (challenge.getStatus() == Status.PENDING || challenge.getError().isPresent()) {
                stop.waitUntil(serverUp);
                AcmeLog.info(
                        settings,
                        "Answering the " + settings.challenge() + " challenge for " + domainOf(authorization) + ".");
                challenge.trigger();
            }
        }
        Instant errorsCountFrom = Instant.now().plus(STALE_ERROR_TIME);
        for (Authorization authorization : open) {
            poller.until(authorization, () -> {
                if (isValidated(authorization)) {
                    return true;
                }
                if (Instant.now().isAfter(errorsCountFrom)) {
                    reportError(authorization);
                }
                return false;
            });
            AcmeLog.info(settings, "The CA has validated " + domainOf(authorization) + ".");
        }
    }

    private void publishResponses(List<Authorization> open) throws OrderException, IOException, InterruptedException {
        AcmeDnsSettings dns = settings.dns();
        if (dns == null) {
            for (Authorization authorization : open) {
                TokenChallenge challenge = challengeOf(authorization);
                // SNI can't carry an address, so the CA sends its reverse name (RFC 8738).
                String key = challenge instanceof Http01Challenge http
                        ? http.getToken()
                        : IpAddresses.toReverseName(identifierOf(authorization));
                new PendingChallenges(settings).open(settings.challenge(), key, challenge.getAuthorization());
            }
            return;
        }
        Dns01Records records = new Dns01Records(settings, dns);
        List<Dns01Records.TxtRecord> published = new ArrayList<>();
        for (Authorization authorization : open) {
            stop.check();
            String digest = ((Dns01Challenge) challengeOf(authorization)).getDigest();
            published.add(records.publish(identifierOf(authorization), digest));
        }
        Instant deadline = Instant.now().plus(propagationTimeout);
        for (Dns01Records.TxtRecord txt : published) {
            records.awaitPropagation(txt, deadline, stop);
        }
    }

    /** False while it is pending. Throws if it has failed for good, or now names a domain that is not ours. */
    private boolean isValidated(Authorization authorization) throws OrderException {
        String domain = domainOf(authorization);
        if (!settings.domains().contains(domain) && !settings.domains().contains("*." + identifierOf(authorization))) {
            throw new OrderException(
                    OrderFailureReason.OTHER,
                    "The CA wants proof for '" + Text.printable(domain) + "', which we did not order.",
                    "Tell the CA's operator.");
        }
        Status status = authorization.getStatus();
        if (status == Status.VALID || status == Status.PENDING) {
            return status == Status.VALID;
        }
        throw challengeOf(authorization)
                .getError()
                .map(problem -> failures.challenge(CaClient.typeOf(problem), problem.toString(), domain))
                .orElseGet(() -> failures.challenge("no reason", "The authorization is " + status, domain))
                .endingOrder();
    }

    /** A CA retries a challenge that it keeps {@code processing}. One that it keeps {@code pending} waits for us. */
    private void reportError(Authorization authorization) throws OrderException {
        TokenChallenge challenge = challengeOf(authorization);
        Optional<Problem> problem = challenge.getError();
        if (problem.isEmpty()) {
            return;
        }
        String domain = domainOf(authorization);
        OrderException failure =
                failures.challenge(CaClient.typeOf(problem.get()), problem.get().toString(), domain);
        if (challenge.getStatus() == Status.PENDING) {
            throw failure.leavingOrderOpen();
        }
        if (loggedErrors.add(domain)) {
            AcmeLog.warn(settings, "The challenge failed, and the CA will try it again. " + failure.getMessage());
        }
    }

    private TokenChallenge challengeOf(Authorization authorization) throws OrderException {
        return authorization
                .<TokenChallenge>findChallenge(settings.challenge().toString())
                .orElseThrow(() -> failures.misconfigured(
                        "The CA does not offer " + settings.challenge() + " for " + domainOf(authorization) + ", only "
                                + Text.some(authorization.getChallenges().stream()
                                        .map(challenge -> challenge.getType())
                                        .toList())
                                + ".",
                        "Change " + settings.setting().child("challenge") + "."));
    }

    /** As the settings spell it. */
    private static String domainOf(Authorization authorization) {
        return (authorization.isWildcard() ? "*." : "") + identifierOf(authorization);
    }

    private static String identifierOf(Authorization authorization) {
        String value = authorization.getIdentifier().getValue();
        return IpAddresses.canonical(value).orElse(value.toLowerCase(Locale.ROOT));
    }
}
