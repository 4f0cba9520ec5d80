package dev.jsse.internal.connection;

import dev.jsse.PeerRefusedException;
import dev.jsse.internal.handshake.HandshakeTracker;
import dev.jsse.internal.policy.CipherSuites;
import dev.jsse.internal.trust.PeerVerifier;
import dev.jsse.internal.trust.SessionTrustManager;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Ends an open connection once the trust in its peer is withdrawn. The connection calls {@link #check} for each record,
 * which notices a reload and then checks the peer against the new anchors and CRLs, with no I/O. OCSP responders are
 * asked in the background. Nothing else holds this object, so it goes when its connection does.
 */
public final class ConnectionTrust {

    private final SessionTrustManager admissions;
    private final EngineOrSocket connection;
    private final Consumer<PeerRefusedException> report;
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private volatile PeerVerifier checkedBy;
    private volatile @Nullable PeerRefusedException refusal;

    /** Null before the first reload, and under TLS 1.3, where a connection keeps its session. */
    private volatile @Nullable WeakReference<SSLSession> checkedSession;

    /** For an engine or a socket that this trust manager admits peers for. */
    public ConnectionTrust(SessionTrustManager admissions, Object engineOrSocket, HandshakeTracker tracker) {
        this(admissions, new EngineOrSocket(engineOrSocket), tracker::trustWithdrawn);
    }

    ConnectionTrust(SessionTrustManager admissions, EngineOrSocket connection, Consumer<PeerRefusedException> report) {
        this.admissions = admissions;
        this.connection = connection;
        this.report = report;
        this.checkedBy = admissions.guard();
    }

    /** Throws if no application data may pass any more. */
    public void check() throws SSLException {
        PeerRefusedException refused = poll();
        if (refused != null) {
            throw ended(refused);
        }
    }

    /** Whether there has been a reload since the last check. */
    public boolean isCheckDue() {
        return !admissions.newest().equals(checkedBy);
    }

    /** A read that was waiting when the connection was ended knows only that its socket is closed. */
    IOException explain(IOException failure) {
        PeerRefusedException refused = refusal;
        return refused == null ? failure : ended(refused);
    }

    private static SSLException ended(PeerRefusedException refused) {
        return new SSLException("The connection was ended. " + refused.getMessage(), refused);
    }

    /** Why the connection was ended, or null if it goes on. */
    @Nullable
    PeerRefusedException poll() {
        PeerVerifier newest = admissions.newest();
        if (!newest.equals(checkedBy) || hasRenegotiated()) {
            SSLSession session = connection.session();
            if (session != null && recheck(newest, false) != null) {
                checkedSession =
                        session.getProtocol().equals(CipherSuites.TLS_1_3) ? null : new WeakReference<>(session);
                checkedBy = newest;
            }
        }
        Instant due = admissions.ocspDue();
        if (due != null && !scheduled.get() && scheduled.compareAndSet(false, true)) {
            WeakTimer.schedule(due, this, ConnectionTrust::askResponders);
        }
        return refusal;
    }

    /** A renegotiation can resume any session from before the reload, and no trust manager is asked about that. */
    private boolean hasRenegotiated() {
        WeakReference<SSLSession> checked = checkedSession;
        return checked != null && !checked.refersTo(connection.session());
    }

    private void askResponders() {
        Instant next = null;
        try {
            next = connection.isClosed() ? null : recheck(admissions.newest(), true);
        } finally {
            if (next != null) {
                WeakTimer.schedule(next, this, ConnectionTrust::askResponders);
            } else {
                // A connection that is closed in one direction starts the timer again with its next record.
                scheduled.set(false);
            }
        }
    }

    /** Returns when to ask the responders next, or null if the connection is over or has no session. */
    private @Nullable Instant recheck(PeerVerifier newest, boolean asksResponders) {
        SSLSession session = refusal == null ? connection.session() : null;
        try {
            return session == null ? null : admissions.recheck(newest, session, connection.isClient(), asksResponders);
        } catch (PeerRefusedException e) {
            if (recordRefusal(e)) {
                try {
                    report.accept(e);
                } finally {
                    connection.abort();
                }
            }
            return null;
        }
    }

    private synchronized boolean recordRefusal(PeerRefusedException refused) {
        if (refusal != null) {
            return false;
        }
        refusal = refused;
        return true;
    }
}
