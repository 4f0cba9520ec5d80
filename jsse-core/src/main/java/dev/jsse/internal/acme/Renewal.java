package dev.jsse.internal.acme;

import dev.jsse.internal.BouncyCastleJars;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the stored certificate current. All that it knows is in the storage, so each look starts from there, and a
 * restart or another replica goes on where this one stopped.
 */
final class Renewal {

    private final AcmeSettings settings;
    private final Storage storage;
    private final Explanations explain;
    private final Patience patience;
    private final Instant serverUp;
    private final StopSignal stop;
    private final Runnable onIssued;
    private final String fingerprint;

    private volatile OrderStatus status = OrderStatus.IDLE;
    private @Nullable X509Certificate certificate;
    private State state = State.fresh(null);

    /** Only the first order may skip the wait of other settings, or replicas that differ would take turns for ever. */
    private boolean mayHaveNewSettings = true;

    private String lastSaid = "";
    private int storageFailures;

    Renewal(AcmeSettings settings, Patience patience, Instant serverUp, StopSignal stop, Runnable onIssued) {
        this.stop = stop;
        this.settings = settings;
        this.storage = new Storage(settings);
        this.explain = new Explanations(settings);
        this.patience = patience;
        this.serverUp = serverUp;
        this.onIssued = onIssued;
        AcmeSettings.ExternalAccount account = settings.externalAccount();
        this.fingerprint = AcmeSettings.digest(settings.acceptTerms() + " " + settings.email() + " "
                + settings.challenge() + " " + settings.httpPort() + " "
                + (account == null ? "" : account.keyId() + " " + account.macKey()) + " "
                + (settings.trust() == null ? "" : settings.trust().text()));
    }

    OrderStatus status() {
        return status;
    }

    /** Takes up what the storage says, and contacts nobody. */
    void read() throws IOException {
        certificate = storage.certificate().orElse(null);
        state = storage.state(certificate);
        State.Setback setback = state.setback();
        if (mayHaveNewSettings && setback.failures() > 0 && !setback.settings().equals(fingerprint)) {
            state = state.with(
                    new State.Setback(0, Instant.EPOCH, setback.retryAfter(), "", setback.fault(), setback.error()));
        }
        publish();
    }

    /** Does what is due, and returns when more will be. That is in the past while another has the lock. */
    Instant look() throws InterruptedException {
        try {
            read();
            if (!nextWork().isAfter(Instant.now())) {
                try (StorageLock lock = storage.lock()) {
                    if (lock == null) {
                        sayOnce("Another process or context has the storage's lock. Waiting for its result.");
                        return nextWork();
                    }
                    work();
                }
            }
            storageFailures = 0;
            sayPlan();
            return nextWork();
        } catch (IOException e) {
            stop.check();
            String error = explain.storage(e).getMessage();
            Instant next = Schedule.retry(++storageFailures, certificate, Instant.now());
            if (!String.valueOf(error).equals(status.error())) {
                AcmeLog.warn(settings, String.valueOf(error));
            }
            status = new OrderStatus(next, storageFailures, Fault.STORAGE, error);
            stop.waitUntil(next);
            return next;
        }
    }

    private void work() throws IOException, InterruptedException {
        // The last holder of the lock may have done it.
        read();
        X509Certificate stored = certificate;
        // Even when a third is left, since the CA may want it later.
        if (stored != null && !nextQuestion().isAfter(Instant.now())) {
            ask(stored);
        }
        if (!Schedule.nextOrder(stored, state).isAfter(Instant.now())) {
            order();
        }
    }

    private Instant nextWork() {
        return Collections.min(List.of(Schedule.nextOrder(certificate, state), nextQuestion()));
    }

    private Instant nextQuestion() {
        return certificate == null || certificate.getNotAfter().toInstant().isBefore(Instant.now())
                ? Instant.MAX
                : Collections.max(
                        List.of(state.advice().askAt(), state.setback().retryAfter()));
    }

    /** With no answer, the last advice or the lifetime decides. */
    private void ask(X509Certificate stored) throws IOException, InterruptedException {
        State.Advice advice = state.advice();
        save(state.with(advice.askingAt(Schedule.nextQuestion(Instant.EPOCH, stored, Instant.now()))));
        Instant wish = Instant.EPOCH;
        try (CaClient ca = new CaClient(settings, CaTrust.context(settings), patience, stop)) {
            try {
                Optional<CaClient.Window> window = ca.window(stored);
                if (window.isPresent()) {
                    advice = Schedule.advice(
                            advice, window.get().start(), window.get().end());
                }
            } finally {
                wish = ca.retryAfter();
            }
        } catch (OrderException | GeneralSecurityException | RuntimeException | LinkageError e) {
            stop.check();
            AcmeLog.info(
                    settings,
                    "The CA's renewal information is not to be had. "
                            + explained(e).getMessage());
        }
        save(state.with(advice.askingAt(Schedule.nextQuestion(wish, stored, Instant.now()))));
    }

    private void order() throws IOException, InterruptedException {
        mayHaveNewSettings = false;
        State.Setback before = state.setback();
        // Stored as failed before it starts, so that a process that keeps dying in an order waits all the same.
        storage.save(state.with(setback(before.failures() + 1, Instant.EPOCH, before.fault(), before.error())));
        AcmeLog.info(
                settings,
                (certificate == null ? "Ordering a" : "Renewing the") + " certificate for "
                        + String.join(", ", settings.domains()) + " at " + settings.directory() + ".");
        Instant retryAfter = Instant.EPOCH;
        X509Certificate issued;
        try (CaClient ca = new CaClient(settings, CaTrust.context(settings), patience, stop)) {
            storage.tidy();
            try {
                KeyPair keys = Storage.newKeys();
                List<X509Certificate> chain = ca.order(keys, certificate, serverUp);
                storage.saveIdentity(keys.getPrivate(), chain);
                issued = chain.get(0);
            } finally {
                retryAfter = Schedule.retryAfter(ca.retryAfter(), Instant.now());
                // Before the outcome is shown, so that nothing is still to be deleted once it is.
                storage.tidy();
            }
        } catch (OrderException | IOException | GeneralSecurityException | RuntimeException | LinkageError e) {
            stop.check();
            OrderException failure = explained(e);
            String error = String.valueOf(failure.getMessage());
            save(state.with(setback(before.failures() + 1, retryAfter, failure.fault(), error)));
            lastSaid = plan();
            AcmeLog.warn(settings, "The order failed. " + error + " " + lastSaid);
            return;
        }
        certificate = issued;
        save(State.issued(issued, Schedule.earliestRenewal(issued, Instant.now())));
        AcmeLog.info(
                settings,
                "The new certificate " + Certificates.validity(issued) + ", and is in " + settings.identityFile()
                        + ".");
        onIssued.run();
    }

    private State.Setback setback(int failures, Instant retryAfter, Fault fault, String error) {
        return new State.Setback(
                failures, Schedule.retry(failures, certificate, Instant.now()), retryAfter, fingerprint, fault, error);
    }

    private OrderException explained(Throwable failure) {
        if (failure instanceof OrderException ours) {
            return ours;
        }
        if (failure instanceof IOException unwritable) {
            return explain.storage(unwritable);
        }
        AcmeLog.LOG.log(Level.DEBUG, "An order failed", failure);
        Optional<String> conflict = BouncyCastleJars.conflict();
        if (conflict.isPresent()
                && (failure instanceof LinkageError || failure instanceof SecurityException)
                && failure.toString().contains("bouncycastle")) {
            return new OrderException(Fault.OTHER, conflict.get(), BouncyCastleJars.FIX);
        }
        return new OrderException(
                Fault.OTHER, Text.printable(failure), "Set the logger dev.jsse.acme to DEBUG for the stack trace.");
    }

    private void save(State next) throws IOException {
        storage.save(next);
        state = next;
        publish();
    }

    private void publish() {
        State.Setback setback = state.setback();
        boolean failed = !setback.error().isEmpty();
        status = new OrderStatus(
                Collections.max(List.of(Schedule.nextOrder(certificate, state), Instant.now())),
                failed ? setback.failures() : 0,
                setback.fault(),
                failed ? setback.error() : null);
    }

    private void sayPlan() {
        String plan = plan();
        if (!plan.equals(lastSaid) && !state.setback().error().isEmpty()) {
            lastSaid = plan;
            AcmeLog.warn(settings, "The last order failed. " + state.setback().error() + " " + plan);
        }
        sayOnce(plan);
    }

    private String plan() {
        Instant next = Schedule.nextOrder(certificate, state).truncatedTo(ChronoUnit.SECONDS);
        State.Setback setback = state.setback();
        if (setback.retryAfter().isAfter(setback.retryAt())) {
            return "The next attempt is at " + next + ", as the CA asks.";
        }
        if (setback.failures() > 0 || certificate == null) {
            return "The next attempt is at " + next + ", or when " + storage.stateFile() + " is deleted.";
        }
        return "Renewal is due at " + next + (state.advice().window().isEmpty() ? "." : ", as the CA advises.");
    }

    private void sayOnce(String line) {
        if (!line.equals(lastSaid)) {
            lastSaid = line;
            AcmeLog.info(settings, line);
        }
    }
}
