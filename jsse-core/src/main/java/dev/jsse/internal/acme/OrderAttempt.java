package dev.jsse.internal.acme;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.IpAddresses;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.AcmeFiles;
import dev.jsse.internal.material.bc.Signing;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shredzone.acme4j.Certificate;
import org.shredzone.acme4j.Identifier;
import org.shredzone.acme4j.Login;
import org.shredzone.acme4j.Order;
import org.shredzone.acme4j.OrderBuilder;
import org.shredzone.acme4j.Status;
import org.shredzone.acme4j.exception.AcmeException;
import org.shredzone.acme4j.exception.AcmeServerException;

/**
 * One attempt to get a certificate into the storage. The order is stored with its key as soon as it exists, and the
 * next attempt resumes it, since each new order counts against the CA's rate limits.
 */
final class OrderAttempt {

    /** Lets the caller store what a crash from then on should cost. */
    interface Progress {

        void beforeNewOrder() throws IOException;

        void validated() throws IOException;
    }

    private static final Duration MAX_ORDER_AGE = Duration.ofDays(7);

    /** No replica lags for so long, so a certificate that is still refused then will not come. */
    private static final Duration MAX_DOWNLOAD_DELAY = Duration.ofHours(1);

    private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

    private final AcmeSettings settings;
    private final AcmeStorage storage;
    private final CaClient ca;
    private final CaPoller poller;
    private final Authorizations authorizations;
    private final Progress progress;
    private OrderStep step = OrderStep.DIRECTORY;

    OrderAttempt(AcmeSettings settings, CaClient ca, AcmeTimeouts timeouts, StopSignal stop, Progress progress) {
        this.settings = settings;
        this.storage = new AcmeStorage(settings);
        this.ca = ca;
        this.poller = new CaPoller(settings, ca.transport(), timeouts.order(), stop);
        this.authorizations =
                new Authorizations(settings, poller, timeouts.order().dividedBy(2), stop);
        this.progress = progress;
    }

    /**
     * Returns the certificate that it has stored.
     *
     * @param serverUp before which no challenge is triggered
     */
    X509Certificate run(@Nullable X509Certificate replaced, Instant serverUp)
            throws OrderException, IOException, GeneralSecurityException, InterruptedException {
        try {
            X509Certificate issued = obtain(replaced, serverUp);
            storage.deleteOrder();
            return issued;
        } catch (AcmeException | RuntimeException e) {
            throw ca.toOrderException(e, step);
        } catch (OrderException e) {
            if (e.endsOrder()) {
                storage.deleteOrder();
            }
            throw e;
        }
    }

    private X509Certificate obtain(@Nullable X509Certificate replaced, Instant serverUp)
            throws AcmeException, OrderException, IOException, GeneralSecurityException, InterruptedException {
        ca.checkDirectory();
        step = OrderStep.ACCOUNT;
        Login login = ca.login();
        step = OrderStep.VALIDATION;
        // A crash can leave the order of the certificate that is stored already.
        Optional<AcmeStorage.StoredOrder> stored = storage.order()
                .filter(order -> order.age().compareTo(MAX_ORDER_AGE) < 0)
                .filter(order -> replaced == null || !isFor(order.keys(), replaced));
        Order order = stored.isPresent() ? resume(login, stored.get()) : null;
        KeyPair keys = order == null
                ? AcmeKeys.generate(settings.keyType())
                : stored.get().keys();
        Duration age = order == null ? Duration.ZERO : stored.get().age();
        // Before the order, so that jars which can't make the request cost none.
        byte[] request = Signing.request(keys, settings.domains(), settings.commonName());
        if (order == null) {
            storage.deleteOrder();
            progress.beforeNewOrder();
            step = OrderStep.NEW_ORDER;
            order = create(login, replaced);
            storage.saveOrder(order.getLocation(), keys);
        }
        complete(order, request, serverUp);
        List<X509Certificate> chain = download(order.getCertificate(), age);
        verify(chain.get(0), keys);
        storage.saveIdentity(keys.getPrivate(), chain);
        return chain.get(0);
    }

    /** Null if the order has failed, or the CA no longer has it for this account. */
    private @Nullable Order resume(Login login, AcmeStorage.StoredOrder stored)
            throws AcmeException, InterruptedException {
        Order order = login.bindOrder(stored.url());
        try {
            poller.retrying(order::fetch);
        } catch (AcmeException e) {
            if (isRefusal(e)) {
                return null;
            }
            throw e;
        }
        Status status = order.getStatus();
        boolean expired = order.getExpires().filter(Instant.now()::isAfter).isPresent();
        if (status != Status.VALID
                && (expired
                        || !List.of(Status.PENDING, Status.READY, Status.PROCESSING)
                                .contains(status))) {
            return null;
        }
        AcmeLog.info(settings, "Resuming the order " + Text.printable(stored.url()) + ".");
        return order;
    }

    private Order create(Login login, @Nullable X509Certificate replaced) throws AcmeException {
        OrderBuilder order = login.newOrder();
        for (String name : settings.domains()) {
            boolean address = IpAddresses.canonical(name).isPresent();
            order.identifier(new Identifier(address ? Identifier.TYPE_IP : Identifier.TYPE_DNS, name));
        }
        if (settings.profile() != null) {
            order.profile(settings.profile());
        }
        if (replaced == null || !ca.hasRenewalInformation() || replaced.getExtensionValue("2.5.29.35") == null) {
            return order.create();
        }
        try {
            return order.replaces(replaced).create();
        } catch (AcmeServerException e) {
            // An earlier order may have claimed it, or another account have ordered it.
            if (!isRefusal(e)) {
                throw e;
            }
            return create(login, null);
        }
    }

    /** Takes the order from whichever status it has to {@code valid}. */
    private void complete(Order order, byte[] request, Instant serverUp)
            throws AcmeException, OrderException, IOException, InterruptedException {
        step = OrderStep.VALIDATION;
        if (order.getStatus() == Status.PENDING) {
            authorizations.validate(order.getAuthorizations(), serverUp);
            poller.until(order, () -> order.getStatus() != Status.PENDING);
        }
        progress.validated();
        step = OrderStep.FINALIZE;
        if (order.getStatus() == Status.READY) {
            order.execute(request);
        }
        poller.until(order, () -> order.getStatus() != Status.READY && order.getStatus() != Status.PROCESSING);
        if (order.getStatus() != Status.VALID) {
            OrderFailures failures = new OrderFailures(settings);
            throw order.getError()
                    .map(problem -> failures.refusal(CaClient.typeOf(problem), problem.toString(), step, 0))
                    .orElseGet(() -> failures.refusal("no reason", "The order is " + order.getStatus(), step, 0))
                    .endingOrder();
        }
    }

    private List<X509Certificate> download(Certificate certificate, Duration orderAge)
            throws AcmeException, OrderException, InterruptedException {
        step = OrderStep.DOWNLOAD;
        try {
            poller.retrying(certificate::download);
        } catch (AcmeException e) {
            if (isRefusal(e) && orderAge.compareTo(MAX_DOWNLOAD_DELAY) > 0) {
                throw ca.toOrderException(e, step).endingOrder();
            }
            throw e;
        }
        return PreferredChain.choose(certificate, settings, poller);
    }

    /** Whether the CA itself said no, as opposed to being busy, down or behind a proxy that said no. */
    private boolean isRefusal(AcmeException failure) {
        int status = ca.transport().status();
        return status == 404 || (failure instanceof AcmeServerException && status != 429 && status < 500);
    }

    /** What could not be served must not replace the stored pair. */
    private void verify(X509Certificate leaf, KeyPair keys) throws OrderException {
        if (!isFor(keys, leaf) || !AcmeFiles.identifiers(leaf).containsAll(settings.domains())) {
            throw new OrderException(
                            OrderFailureReason.OTHER,
                            "The CA sent a certificate for another key or other names.",
                            "Tell its operator.")
                    .endingOrder();
        }
        Instant now = Instant.now();
        if (!Certificates.isValidAt(leaf, now) && !Certificates.isValidAt(leaf, now.plus(CLOCK_SKEW))) {
            OrderException failure = new OrderException(
                    OrderFailureReason.OTHER,
                    "The CA sent a certificate that " + Certificates.validity(leaf) + ".",
                    "Check this machine's clock, which says " + now + ".");
            throw now.isAfter(leaf.getNotAfter().toInstant()) ? failure.endingOrder() : failure;
        }
    }

    private static boolean isFor(KeyPair keys, X509Certificate certificate) {
        return Arrays.equals(
                certificate.getPublicKey().getEncoded(), keys.getPublic().getEncoded());
    }
}
