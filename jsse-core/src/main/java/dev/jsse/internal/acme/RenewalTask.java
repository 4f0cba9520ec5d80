package dev.jsse.internal.acme;

import dev.jsse.internal.BouncyCastleJars;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AcmeDnsSettings;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the stored certificate current. Each run starts from the storage, so that a restart or another replica
 * continues where this one stopped.
 */
final class RenewalTask {

    private static final Duration DNS_CLEANUP_INTERVAL = Duration.ofMinutes(5);

    private final AcmeSettings settings;
    private final AcmeStorage storage;
    private final OrderFailures orderFailures;
    private final AcmeTimeouts timeouts;
    private final Instant serverUp;
    private final StopSignal stop;
    private final Runnable onIssued;
    private final String fingerprint;
    private final @Nullable Dns01Records dnsRecords;

    private volatile OrderStatus status = OrderStatus.IDLE;
    private @Nullable X509Certificate certificate;
    private RenewalState state = RenewalState.fresh(null);

    /** Only the first order may skip the wait of other settings, or replicas that differ would take turns for ever. */
    private boolean mayHaveNewSettings = true;

    /** A wait that was cut must be stored, or each read would start it anew. */
    private boolean waitsWereCut;

    private Instant nextDnsCleanup = Instant.EPOCH;
    private String lastLogged = "";
    private int storageFailures;

    RenewalTask(AcmeSettings settings, AcmeTimeouts timeouts, Instant serverUp, StopSignal stop, Runnable onIssued) {
        this.stop = stop;
        this.settings = settings;
        this.storage = new AcmeStorage(settings);
        this.orderFailures = new OrderFailures(settings);
        this.timeouts = timeouts;
        this.serverUp = serverUp;
        this.onIssued = onIssued;
        AcmeDnsSettings dns = settings.dns();
        this.dnsRecords = dns == null ? null : new Dns01Records(settings, dns);
        AcmeSettings.ExternalAccount account = settings.externalAccount();
        this.fingerprint = AcmeSettings.digest(settings.acceptTerms() + " " + settings.email() + " "
                + settings.challenge() + " " + settings.httpPort() + " "
                + (account == null ? "" : account.keyId() + " " + account.macKey()) + " "
                + (settings.trust() == null ? "" : settings.trust().text()) + (dns == null ? "" : fingerprint(dns)));
    }

    private static String fingerprint(AcmeDnsSettings dns) {
        AcmeDnsSettings.TsigKey key = dns.tsigKey();
        return " " + dns.server() + " " + dns.resolvers() + (key == null ? "" : " " + key + " " + key.secret());
    }

    OrderStatus status() {
        return status;
    }

    /** As of the last read. */
    @Nullable
    X509Certificate certificate() {
        return certificate;
    }

    /** Reads the certificate and the renewal state from the storage, without contacting the CA. */
    void read() throws IOException {
        certificate = storage.certificate().orElse(null);
        RenewalState stored = storage.state(certificate);
        state = RenewalSchedule.bounded(stored, certificate, Instant.now());
        waitsWereCut = !state.equals(stored);
        RenewalState.Backoff backoff = state.backoff();
        if (mayHaveNewSettings && backoff.failures() > 0 && !backoff.settings().equals(fingerprint)) {
            state = state.with(new RenewalState.Backoff(
                    0, Instant.EPOCH, backoff.retryAfter(), "", backoff.reason(), backoff.error()));
        }
        publish();
    }

    /** Does what is due, and returns when more will be. That is in the past while another has the lock. */
    Instant runOnce() throws InterruptedException {
        try {
            read();
            if (waitsWereCut || isDnsCleanupDue() || !nextWork().isAfter(Instant.now())) {
                try (StorageLock lock = storage.lock()) {
                    if (lock == null) {
                        logOnce("Another process or context has the storage's lock. Waiting for its result.");
                        return nextWork();
                    }
                    work();
                }
            }
            storageFailures = 0;
            logPlan();
            return nextWork();
        } catch (IOException e) {
            stop.check();
            String error = orderFailures.storage(e).getMessage();
            Instant next = RenewalSchedule.retry(++storageFailures, certificate, Instant.now());
            if (!String.valueOf(error).equals(status.error())) {
                AcmeLog.warn(settings, String.valueOf(error));
            }
            status = new OrderStatus(next, storageFailures, OrderFailureReason.STORAGE, error);
            stop.waitUntil(next);
            return next;
        }
    }

    private void work() throws IOException, InterruptedException {
        // The last holder of the lock may have done it.
        read();
        if (waitsWereCut) {
            save(state);
        }
        storage.setAsideDamagedIdentity();
        if (isDnsCleanupDue()) {
            deleteLeftovers();
        }
        X509Certificate stored = certificate;
        // Even when renewal is due, since the CA may want it later.
        if (stored != null && !nextRenewalInfoPoll().isAfter(Instant.now())) {
            fetchRenewalInfo(stored);
        }
        if (!RenewalSchedule.nextOrder(stored, state).isAfter(Instant.now())) {
            order();
        }
    }

    private boolean isDnsCleanupDue() throws IOException {
        return dnsRecords != null
                && nextDnsCleanup.isBefore(Instant.now())
                && !dnsRecords.published().isEmpty();
    }

    private void deleteLeftovers() throws IOException {
        storage.deleteLeftovers();
        if (dnsRecords != null) {
            nextDnsCleanup = Instant.now().plus(DNS_CLEANUP_INTERVAL);
            dnsRecords.removeAll();
        }
    }

    private Instant nextWork() {
        return RenewalSchedule.earliest(RenewalSchedule.nextOrder(certificate, state), nextRenewalInfoPoll());
    }

    private Instant nextRenewalInfoPoll() {
        return certificate == null || certificate.getNotAfter().toInstant().isBefore(Instant.now())
                ? Instant.MAX
                : RenewalSchedule.latest(
                        state.renewalInfo().nextPoll(), state.backoff().retryAfter());
    }

    /** If the CA does not answer, the last renewal window or the certificate's lifetime decides. */
    private void fetchRenewalInfo(X509Certificate stored) throws IOException, InterruptedException {
        RenewalState.RenewalInfo renewalInfo = state.renewalInfo();
        save(state.with(
                renewalInfo.withNextPoll(RenewalSchedule.nextRenewalInfoPoll(Instant.EPOCH, stored, Instant.now()))));
        Instant retryAfter = Instant.EPOCH;
        try (CaClient ca = new CaClient(settings, CaTrust.context(settings), timeouts)) {
            try {
                Optional<CaClient.Window> window = ca.window(stored);
                if (window.isPresent()) {
                    renewalInfo = RenewalSchedule.renewalInfo(
                            renewalInfo, window.get().start(), window.get().end());
                }
            } finally {
                retryAfter = ca.transport().retryAfter();
            }
        } catch (OrderException | GeneralSecurityException | RuntimeException | LinkageError e) {
            stop.check();
            AcmeLog.info(
                    settings,
                    "The CA's renewal information is not available. "
                            + toOrderException(e).getMessage());
        }
        save(state.with(
                renewalInfo.withNextPoll(RenewalSchedule.nextRenewalInfoPoll(retryAfter, stored, Instant.now()))));
    }

    private void order() throws IOException, InterruptedException {
        mayHaveNewSettings = false;
        RenewalState.Backoff before = state.backoff();
        int failures = before.failures() + 1;
        OrderAttempt.Progress progress = new OrderAttempt.Progress() {
            /** Stored as failed in advance, so that a process that keeps dying in new orders waits all the same. */
            @Override
            public void beforeNewOrder() throws IOException {
                Instant retryAt = RenewalSchedule.retry(failures, certificate, Instant.now());
                storage.save(state.with(new RenewalState.Backoff(
                        failures, retryAt, Instant.EPOCH, fingerprint, before.reason(), before.error())));
            }

            /** From here on the next start only has to collect the certificate, and need not wait. */
            @Override
            public void validated() throws IOException {
                storage.save(state);
            }
        };
        if (!Files.exists(storage.orderFile())) {
            progress.beforeNewOrder();
        }
        AcmeLog.info(
                settings,
                (certificate == null ? "Ordering a" : "Renewing the") + " certificate for "
                        + String.join(", ", settings.domains()) + " at "
                        + settings.printableDirectory() + ".");
        Instant retryAfter = Instant.EPOCH;
        X509Certificate issued;
        try (CaClient ca = new CaClient(settings, CaTrust.context(settings), timeouts)) {
            storage.deleteLeftovers();
            try {
                issued = new OrderAttempt(settings, ca, timeouts, stop, progress).run(certificate, serverUp);
            } finally {
                // With any other status, the header only says when to poll.
                if (ca.transport().status() >= 400) {
                    retryAfter = RenewalSchedule.retryAfter(ca.transport().retryAfter(), Instant.now());
                }
                // Before the outcome is shown, so that nothing is still to be deleted once it is.
                deleteLeftovers();
            }
        } catch (OrderException | IOException | GeneralSecurityException | RuntimeException | LinkageError e) {
            stop.check();
            OrderException failure = toOrderException(e);
            String error = String.valueOf(failure.getMessage());
            Instant retryAt = failure.leavesOrderOpen()
                    ? RenewalSchedule.retryOpenOrder(failures, certificate, Instant.now())
                    : RenewalSchedule.retry(failures, certificate, Instant.now());
            save(state.with(
                    new RenewalState.Backoff(failures, retryAt, retryAfter, fingerprint, failure.reason(), error)));
            lastLogged = plan();
            String kept = Files.exists(storage.orderFile()) ? " The order is kept, and will be resumed." : "";
            AcmeLog.warn(settings, "The order failed. " + error + kept + " " + lastLogged);
            return;
        }
        certificate = issued;
        save(RenewalState.issued(issued, RenewalSchedule.earliestRenewal(issued, Instant.now())));
        AcmeLog.info(
                settings,
                "The new certificate " + Certificates.validity(issued) + ", and is in " + settings.identityFile()
                        + ".");
        onIssued.run();
    }

    private OrderException toOrderException(Throwable failure) {
        if (failure instanceof OrderException ours) {
            return ours;
        }
        if (failure instanceof IOException unwritable) {
            return orderFailures.storage(unwritable);
        }
        AcmeLog.LOG.log(Level.DEBUG, "An order failed", failure);
        Optional<String> conflict = BouncyCastleJars.conflict();
        if (conflict.isPresent()
                && (failure instanceof LinkageError || failure instanceof SecurityException)
                && failure.toString().contains("bouncycastle")) {
            return new OrderException(OrderFailureReason.OTHER, conflict.get(), BouncyCastleJars.FIX);
        }
        return new OrderException(
                OrderFailureReason.OTHER,
                Text.printable(failure),
                "Set the logger dev.jsse.acme to DEBUG for the stack trace.");
    }

    private void save(RenewalState next) throws IOException {
        storage.save(next);
        state = next;
        publish();
    }

    private void publish() {
        RenewalState.Backoff backoff = state.backoff();
        boolean failed = !backoff.error().isEmpty();
        status = new OrderStatus(
                RenewalSchedule.latest(RenewalSchedule.nextOrder(certificate, state), Instant.now()),
                failed ? backoff.failures() : 0,
                backoff.reason(),
                failed ? backoff.error() : null);
    }

    private void logPlan() {
        String plan = plan();
        if (!plan.equals(lastLogged) && !state.backoff().error().isEmpty()) {
            lastLogged = plan;
            AcmeLog.warn(settings, "The last order failed. " + state.backoff().error() + " " + plan);
        }
        logOnce(plan);
    }

    private String plan() {
        Instant next = RenewalSchedule.nextOrder(certificate, state).truncatedTo(ChronoUnit.SECONDS);
        RenewalState.Backoff backoff = state.backoff();
        if (backoff.retryAfter().isAfter(backoff.retryAt())) {
            return "The next attempt is at " + next + ", as the CA asks.";
        }
        if (backoff.failures() > 0 || certificate == null) {
            return "The next attempt is at " + next + ", or when " + storage.stateFile() + " is deleted.";
        }
        return "Renewal is due at " + next + (state.renewalInfo().window().isEmpty() ? "." : ", as the CA advises.");
    }

    private void logOnce(String line) {
        if (!line.equals(lastLogged)) {
            lastLogged = line;
            AcmeLog.info(settings, line);
        }
    }
}
