package dev.jsse.internal.acme;

import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import javax.net.ssl.SSLContext;
import org.shredzone.acme4j.AccountBuilder;
import org.shredzone.acme4j.Login;
import org.shredzone.acme4j.Metadata;
import org.shredzone.acme4j.Problem;
import org.shredzone.acme4j.Session;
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

    private final AcmeSettings settings;
    private final AcmeStorage storage;
    private final OrderFailures failures;
    private final CaTransport transport;
    private final Session session;

    CaClient(AcmeSettings settings, SSLContext trust, AcmeTimeouts timeouts) {
        this.settings = settings;
        this.storage = new AcmeStorage(settings);
        this.failures = new OrderFailures(settings);
        this.transport = new CaTransport(trust, timeouts.response());
        this.session = new Session(settings.directory(), transport);
    }

    CaTransport transport() {
        return transport;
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
            throw toOrderException(e, OrderStep.DIRECTORY);
        }
    }

    /** Checks the settings against the terms and profiles in the CA's directory. */
    void checkDirectory() throws AcmeException, OrderException {
        Metadata ca = session.getMetadata();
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
    Login login() throws AcmeException, OrderException, IOException, GeneralSecurityException {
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
        AcmeLog.info(
                settings,
                "Registered the account " + Text.printable(login.getAccount().getLocation()) + ".");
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
                                + toOrderException(e, OrderStep.ACCOUNT).getMessage());
            }
        }
        return login;
    }

    boolean hasRenewalInformation() throws AcmeException {
        return session.resourceUrlOptional(Resource.RENEWAL_INFO).isPresent();
    }

    OrderException toOrderException(Exception thrown, OrderStep step) {
        Exception failure = thrown instanceof AcmeLazyLoadingException && thrown.getCause() instanceof Exception cause
                ? cause
                : thrown;
        if (failure instanceof AcmeServerException refused) {
            Problem problem = refused.getProblem();
            return failures.refusal(typeOf(problem), problem.toString(), step, transport.status());
        }
        if (failure.getCause() instanceof CaTransport.PlainUrlException) {
            return failures.plainUrl(transport.lastUrl());
        }
        return failure instanceof AcmeNetworkException && transport.status() != 407
                ? failures.network(failure)
                : failures.unexpected(transport.status(), transport.lastUrl(), failure, step);
    }

    /** The last part of a problem's type, such as {@code caa}. That of its first subproblem may say more. */
    static String typeOf(Problem problem) {
        String urn = problem.getType().toString();
        String type = urn.substring(urn.lastIndexOf(':') + 1);
        return (type.equals("compound") || type.equals("malformed"))
                        && !problem.getSubProblems().isEmpty()
                ? typeOf(problem.getSubProblems().get(0))
                : type;
    }

    @Override
    public void close() {
        transport.close();
    }
}
