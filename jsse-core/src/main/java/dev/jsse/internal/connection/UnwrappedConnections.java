package dev.jsse.internal.connection;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.handshake.HandshakeObservers;
import dev.jsse.internal.handshake.HandshakeTrackers;
import dev.jsse.internal.trust.CurrentTrust;
import dev.jsse.internal.trust.RotatingTrustManager;
import dev.jsse.internal.trust.SessionTrustManager;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;

/**
 * Open connections whose records don't pass through our code: tcnative's bare engines, and those of a context that a
 * library built on our trust manager. They are checked on the reloading thread, and closed from there.
 */
public final class UnwrappedConnections implements RotatingTrustManager.Observer {

    private static final Duration HANDSHAKE_POLL = Duration.ofMillis(100);

    private record OpenConnection(EngineOrSocket connection, ConnectionTrust trust) {

        void check() {
            if (connection.isClosed()) {
                return;
            }
            if (connection.isHandshaking()) {
                WeakTimer.schedule(Instant.now().plus(HANDSHAKE_POLL), this, OpenConnection::check);
            } else {
                trust.poll();
            }
        }
    }

    private final HandshakeTrackers trackers;
    private final ForeignSessions sessions;
    private final Map<Object, OpenConnection> open = new WeakHashMap<>();

    public UnwrappedConnections(CurrentTrust current, HandshakeTrackers trackers) {
        this.trackers = trackers;
        // First, so that a connection which is closed here can't come back by resuming.
        this.sessions = new ForeignSessions(current);
        current.onChange(this::checkAll);
    }

    @Override
    public void admitted(Object engineOrSocket, SSLSession session, SessionTrustManager admission) {
        sessions.add(session, admission);
        add(engineOrSocket, admission);
    }

    /** Follows a native engine of this context for as long as its library holds it. */
    public void follow(SSLEngine engine, SessionTrustManager admissions) {
        add(engine, admissions);
        if (HandshakeObservers.isActive()) {
            WeakTimer.schedule(Instant.now().plus(HANDSHAKE_POLL), engine, this::reportHandshake);
        }
    }

    /** A bare engine tells nobody when its handshake ends. */
    private void reportHandshake(SSLEngine engine) {
        if (engine.isOutboundDone()) {
            return;
        }
        if (new EngineOrSocket(engine).isHandshaking()) {
            WeakTimer.schedule(Instant.now().plus(HANDSHAKE_POLL), engine, this::reportHandshake);
        } else {
            HandshakeObservers.report(trackers.contextName(), engine, true, 0);
        }
    }

    private void add(Object engineOrSocket, SessionTrustManager admissions) {
        EngineOrSocket connection = new EngineOrSocket(engineOrSocket);
        OpenConnection entry = new OpenConnection(
                connection,
                new ConnectionTrust(
                        admissions,
                        connection,
                        refusal -> trackers.reportEnded(connection.isClient(), connection.peer(), refusal)));
        synchronized (open) {
            open.put(engineOrSocket, entry);
        }
        if (admissions.guard().usesOcsp() || !admissions.newest().equals(admissions.guard())) {
            WeakTimer.schedule(Instant.now().plus(HANDSHAKE_POLL), entry, OpenConnection::check);
        }
    }

    private void checkAll() {
        List<OpenConnection> all;
        synchronized (open) {
            all = List.copyOf(open.values());
        }
        for (OpenConnection entry : all) {
            try {
                entry.check();
            } catch (RuntimeException e) {
                Warnings.LOG.log(Level.WARNING, "An open TLS connection could not be checked again", e);
            }
        }
    }
}
