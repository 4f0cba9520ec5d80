package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.HandshakeFailure.Side;
import dev.jsse.PeerRefusedException;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.identity.KeyChoices;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Gives each connection of one policy its {@link HandshakeTracker}, and reports those that fail. */
public final class HandshakeTrackers {

    private final ContextSettings settings;
    private final Policy policy;
    private final Supplier<Identities> keys;
    private final Supplier<X509TrustManager> trust;
    private final FailureLog log;

    public HandshakeTrackers(
            ContextSettings settings,
            Policy policy,
            Supplier<Identities> keys,
            Supplier<X509TrustManager> trust,
            FailureLog log) {
        this.settings = settings;
        this.policy = policy;
        this.keys = keys;
        this.trust = trust;
        this.log = log;
    }

    /**
     * A tracker that has no connection yet. An engine that is made inside {@link HandshakeTracker#call} takes it as its
     * own.
     */
    public HandshakeTracker prepare() {
        return new HandshakeTracker(this);
    }

    /** The tracker of a new connection. */
    public HandshakeTracker track(HandshakeTracker.Connection connection) {
        HandshakeTracker tracker = KeyChoices.observer() instanceof HandshakeTracker prepared && prepared.awaits(this)
                ? prepared
                : prepare();
        tracker.attach(connection);
        return tracker;
    }

    /** Reports a refused peer whose connection has no tracker, as where a library builds its own context. */
    public void reportIfUntracked(boolean client, @Nullable Object engineOrSocket, PeerRefusedException refusal) {
        if (KeyChoices.observer() == null) {
            track(new HandshakeTracker.ForeignConnection(client, HandshakeTracker.peerAddress(engineOrSocket)))
                    .failed(refusal);
        }
    }

    /** The name by which users know the context. */
    public String contextName() {
        return log.name();
    }

    Policy policy() {
        return policy;
    }

    PendingHandshakes pending() {
        return log.pending();
    }

    void report(@Nullable String peer, Policy applied, FailureEvidence evidence) {
        log.add(evidence.client() ? Side.CLIENT : Side.SERVER, peer, explain(applied, evidence));
    }

    /** Logs that an open connection is ended, because the trust in its peer was withdrawn. */
    public void reportEnded(boolean client, @Nullable String peer, PeerRefusedException refusal) {
        log.ended(client ? Side.CLIENT : Side.SERVER, peer, refusal);
    }

    /** Nothing that goes wrong here may replace the handshake's own exception, or keep a connection from closing. */
    private FailureExplanation explain(Policy applied, FailureEvidence evidence) {
        try {
            LocalCapabilities local = evidence.client()
                    ? new LocalCapabilities(settings, applied, keys.get().forClients(), List.of())
                    : new LocalCapabilities(
                            settings,
                            applied,
                            keys.get().forServers(),
                            List.of(trust.get().getAcceptedIssuers()));
            return new FailureDiagnosis(local, evidence).finding();
        } catch (RuntimeException e) {
            Warnings.LOG.log(Level.DEBUG, "A failed handshake could not be explained", e);
            return new FailureExplanation(
                    Reason.OTHER,
                    "The provider says " + evidence.messages().quoted() + ".",
                    "Set the logger dev.jsse to DEBUG to see why no more is known.");
        }
    }
}
