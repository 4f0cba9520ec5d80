package dev.jsse.internal.acme;

import dev.jsse.AcmeChallenge;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.bc.Signing;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.shredzone.acme4j.AccountBuilder;
import org.shredzone.acme4j.AcmeJsonResource;
import org.shredzone.acme4j.Authorization;
import org.shredzone.acme4j.Login;
import org.shredzone.acme4j.Metadata;
import org.shredzone.acme4j.Order;
import org.shredzone.acme4j.OrderBuilder;
import org.shredzone.acme4j.Problem;
import org.shredzone.acme4j.Session;
import org.shredzone.acme4j.Status;
import org.shredzone.acme4j.challenge.Http01Challenge;
import org.shredzone.acme4j.challenge.TokenChallenge;
import org.shredzone.acme4j.connector.Connection;
import org.shredzone.acme4j.connector.Resource;
import org.shredzone.acme4j.exception.AcmeException;
import org.shredzone.acme4j.exception.AcmeLazyLoadingException;
import org.shredzone.acme4j.exception.AcmeNetworkException;
import org.shredzone.acme4j.exception.AcmeServerException;
import org.shredzone.acme4j.toolbox.AcmeUtils;
import org.shredzone.acme4j.toolbox.JSON;

/** One ACME session with a CA. The caller holds the storage lock. */
final class CaClient implements AutoCloseable {

    /** When the CA would like a certificate renewed. */
    record Window(Instant start, Instant end) {}

    private static final Duration FIRST_POLL_INTERVAL = Duration.ofMillis(100);
    private static final Duration MAX_POLL_INTERVAL = Duration.ofSeconds(5);

    private final AcmeSettings settings;
    private final AcmeStorage storage;
    private final OrderFailures failures;
    private final CaTransport transport;
    private final Session session;
    private final Instant deadline;
    private final StopSignal stop;

    CaClient(AcmeSettings settings, SSLContext trust, AcmeTimeouts timeouts, StopSignal stop) {
        this.stop = stop;
        this.settings = settings;
        this.storage = new AcmeStorage(settings);
        this.failures = new OrderFailures(settings);
        this.transport = new CaTransport(trust, timeouts.response());
        this.session = new Session(settings.directory(), transport);
        this.deadline = Instant.now().plus(timeouts.order());
    }

    /** Until when the CA's last answer asked us to stay away, or the epoch. */
    Instant retryAfter() {
        return transport.retryAfter();
    }

    /** Empty if the CA has no renewal information. */
    Optional<Window> window(X509Certificate certificate) throws OrderException {
        try {
            if (!hasRenewalInformation()) {
                return Optional.empty();
            }
            String base = session.resourceUrl(Resource.RENEWAL_INFO).toString().replaceFirst("/$", "");
            try (Connection connection = session.connect()) {
                URI url = URI.create(base + "/" + AcmeUtils.getRenewalUniqueIdentifier(certificate));
                connection.sendRequest(url.toURL(), session, null);
                JSON json = connection.readJsonResponse().get("suggestedWindow").asObject();
                return Optional.of(new Window(
                                json.get("start").asInstant(), json.get("end").asInstant()))
                        .filter(window -> window.start().isBefore(window.end()));
            }
        } catch (AcmeException | IOException | RuntimeException e) {
            throw toOrderException(e);
        }
    }

    /**
     * Orders a certificate for these keys, and returns its chain.
     *
     * @param serverUp before which no challenge is asked for
     */
    List<X509Certificate> order(KeyPair keys, @Nullable X509Certificate replaced, Instant serverUp)
            throws OrderException, IOException, GeneralSecurityException, InterruptedException {
        // First, so that jars which can't make it cost no order at the CA.
        byte[] request = Signing.request(keys, settings.domains());
        try {
            checkSettings(session.getMetadata());
            Order order = newOrder(login(), replaced);
            authorize(order, serverUp);
            await(order, () -> order.getStatus() != Status.PENDING);
            require(order, Status.READY);
            order.execute(request);
            await(order, () -> order.getStatus() != Status.READY && order.getStatus() != Status.PROCESSING);
            require(order, Status.VALID);
            return verified(order.getCertificate().getCertificateChain(), keys);
        } catch (AcmeException | RuntimeException e) {
            throw toOrderException(e);
        }
    }

    private void checkSettings(Metadata ca) throws OrderException {
        Optional<URI> terms = ca.getTermsOfService();
        if (terms.isPresent() && !settings.acceptTerms()) {
            throw failures.misconfigured(
                    "The CA has terms of service, at " + Text.printable(terms.get()) + ".",
                    "Read them and, if you accept them, set "
                            + settings.setting().child("acceptTerms") + " to true.");
        }
        String profile = settings.profile();
        if (profile != null && !ca.isProfileAllowed(profile)) {
            throw failures.misconfigured(
                    "The CA has no profile '" + Text.printable(profile) + "'. It offers "
                            + Text.some(new TreeSet<>(ca.getProfiles())) + ".",
                    "Correct or remove " + settings.setting().child("profile") + ".");
        }
    }

    /** An existing account is looked up by its key alone, since a CA may take an external account's key only once. */
    private Login login() throws AcmeException, OrderException, IOException, GeneralSecurityException {
        boolean known = storage.hasAccount();
        KeyPair keys = storage.accountKeys();
        if (known) {
            try {
                return withContact(
                        new AccountBuilder().useKeyPair(keys).onlyExisting().createLogin(session));
            } catch (AcmeServerException e) {
                if (!typeOf(e.getProblem()).equals("accountDoesNotExist")) {
                    throw e;
                }
            }
        }
        AccountBuilder account = new AccountBuilder().useKeyPair(keys);
        if (settings.acceptTerms()) {
            account.agreeToTermsOfService();
        }
        if (settings.email() != null) {
            account.addEmail(settings.email());
        }
        AcmeSettings.ExternalAccount external = settings.externalAccount();
        if (external != null) {
            // acme4j would choose by the key's length, and some CAs take no other.
            account.withKeyIdentifier(external.keyId(), external.macKey()).withMacAlgorithm("HS256");
        } else if (session.getMetadata().isExternalAccountRequired()) {
            throw failures.externalAccount("The CA serves only those who have an account with it.");
        }
        Login login = account.createLogin(session);
        AcmeLog.info(settings, "Registered the account " + Text.printable(login.getAccountLocation()) + ".");
        return login;
    }

    /** A CA that will not change the address may still issue the certificate. */
    private Login withContact(Login login) {
        String email = settings.email();
        if (email != null && !login.getAccount().getContacts().equals(List.of(URI.create("mailto:" + email)))) {
            try {
                var change = login.getAccount().modify();
                change.getContacts().clear();
                change.addEmail(email).commit();
            } catch (AcmeException e) {
                AcmeLog.warn(
                        settings,
                        "The account keeps its e-mail address. "
                                + toOrderException(e).getMessage());
            }
        }
        return login;
    }

    private Order newOrder(Login login, @Nullable X509Certificate replaced) throws AcmeException {
        OrderBuilder order = login.newOrder().domains(settings.domains());
        if (settings.profile() != null) {
            order.profile(settings.profile());
        }
        if (replaced == null || !hasRenewalInformation() || replaced.getExtensionValue("2.5.29.35") == null) {
            return order.create();
        }
        try {
            return order.replaces(replaced).create();
        } catch (AcmeServerException e) {
            // An earlier order may have claimed it, or another account have ordered it.
            if (transport.status() == 429 || transport.status() >= 500) {
                throw e;
            }
            return newOrder(login, null);
        }
    }

    private boolean hasRenewalInformation() throws AcmeException {
        return session.resourceUrlOptional(Resource.RENEWAL_INFO).isPresent();
    }

    private void authorize(Order order, Instant serverUp)
            throws AcmeException, OrderException, IOException, InterruptedException {
        AcmeChallenge type = settings.challenge();
        List<Authorization> open = new ArrayList<>();
        for (Authorization authorization : order.getAuthorizations()) {
            if (authorization.getStatus() == Status.VALID) {
                continue;
            }
            String domain = authorization.getIdentifier().getDomain();
            if (!settings.domains().contains(domain)) {
                throw new OrderException(
                        OrderFailureReason.OTHER,
                        "The CA wants proof for '" + Text.printable(domain) + "', which we did not order.",
                        "Tell the CA's operator.");
            }
            TokenChallenge challenge = challengeOf(authorization, domain);
            String key = challenge instanceof Http01Challenge http ? http.getToken() : domain;
            new PendingChallenges(settings).open(type, key, challenge.getAuthorization());
            if (challenge.getStatus() == Status.PENDING) {
                stop.waitUntil(serverUp);
                AcmeLog.info(settings, "Answering the " + type + " challenge for " + domain + ".");
                challenge.trigger();
            }
            open.add(authorization);
        }
        for (Authorization authorization : open) {
            await(authorization, () -> authorization.getStatus() != Status.PENDING);
            String domain = authorization.getIdentifier().getDomain();
            if (authorization.getStatus() != Status.VALID) {
                throw challengeOf(authorization, domain)
                        .getError()
                        .map(problem -> refusal(problem, domain))
                        .orElseGet(() -> failures.refusal("no reason", "" + authorization.getStatus(), domain));
            }
            AcmeLog.info(settings, "The CA has validated " + domain + ".");
        }
    }

    private TokenChallenge challengeOf(Authorization authorization, String domain) throws OrderException {
        return authorization
                .<TokenChallenge>findChallenge(settings.challenge().toString())
                .orElseThrow(() -> failures.misconfigured(
                        "The CA does not offer " + settings.challenge() + " for " + domain + ", only "
                                + Text.some(authorization.getChallenges().stream()
                                        .map(challenge -> challenge.getType())
                                        .toList())
                                + ".",
                        "Change " + settings.setting().child("challenge") + "."));
    }

    private void await(AcmeJsonResource resource, BooleanSupplier done)
            throws AcmeException, OrderException, InterruptedException {
        Duration pause = FIRST_POLL_INTERVAL;
        resource.fetch();
        while (!done.getAsBoolean()) {
            Instant next = Collections.max(List.of(Instant.now().plus(pause), transport.retryAfter()));
            if (next.isAfter(deadline)) {
                throw new OrderException(
                        OrderFailureReason.UNAVAILABLE,
                        "The CA did not finish the order in time.",
                        "If this lasts, ask the CA.");
            }
            stop.waitUntil(next);
            pause = Collections.min(List.of(pause.multipliedBy(2), MAX_POLL_INTERVAL));
            resource.fetch();
        }
    }

    private void require(Order order, Status wanted) throws OrderException {
        if (order.getStatus() != wanted) {
            throw order.getError()
                    .map(problem -> refusal(problem, ""))
                    .orElseGet(() -> failures.refusal("no reason", "The order is " + order.getStatus(), ""));
        }
    }

    /** What could not be served must not replace the stored pair. */
    private List<X509Certificate> verified(List<X509Certificate> chain, KeyPair keys) throws OrderException {
        X509Certificate leaf = chain.get(0);
        if (!Arrays.equals(leaf.getPublicKey().getEncoded(), keys.getPublic().getEncoded())
                || !Certificates.dnsNames(leaf).containsAll(settings.domains())) {
            throw new OrderException(
                    OrderFailureReason.OTHER,
                    "The CA sent a certificate for another key or other names.",
                    "Tell its operator.");
        }
        Instant now = Instant.now();
        if (!Certificates.isValidAt(leaf, now) && !Certificates.isValidAt(leaf, now.plus(Duration.ofMinutes(5)))) {
            throw new OrderException(
                    OrderFailureReason.OTHER,
                    "The CA sent a certificate that " + Certificates.validity(leaf) + ".",
                    "Check this machine's clock, which says " + now + ".");
        }
        return chain;
    }

    private OrderException toOrderException(Exception thrown) {
        Exception failure = thrown instanceof AcmeLazyLoadingException && thrown.getCause() instanceof Exception cause
                ? cause
                : thrown;
        if (failure instanceof AcmeServerException refused) {
            return refusal(refused.getProblem(), "");
        }
        return failure instanceof AcmeNetworkException
                ? failures.network(failure)
                : failures.unexpected(transport.status(), failure);
    }

    private OrderException refusal(Problem problem, String domain) {
        String type = typeOf(problem);
        boolean compound = type.equals("compound") || type.equals("malformed");
        return failures.refusal(
                compound && !problem.getSubProblems().isEmpty()
                        ? typeOf(problem.getSubProblems().get(0))
                        : type,
                problem.toString(),
                domain);
    }

    private static String typeOf(Problem problem) {
        String type = problem.getType().toString();
        return type.substring(type.lastIndexOf(':') + 1);
    }

    @Override
    public void close() {
        transport.close();
    }
}
