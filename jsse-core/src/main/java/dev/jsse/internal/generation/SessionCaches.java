package dev.jsse.internal.generation;

import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.trust.CurrentTrust;
import dev.jsse.internal.trust.SessionTrustManager;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Ends sessions on time by replacing the provider's context, since a JDK server honours its tickets even after their
 * session was invalidated, and for an hour or more whatever it told the client. A context lasts until the certificate
 * or the OCSP answer of one of its peers expires. A server's lasts for no more than one session timeout after its first
 * session began, so later sessions end sooner.
 */
public final class SessionCaches {

    /** A provider's context, with its trust manager. */
    public record SessionCache(
            SSLContext context, SessionTrustManager admissions, AtomicReference<@Nullable Long> firstSession) {

        /** For a client's socket that is switched to server mode, which holds its cache to the server's timeout. */
        public void startServing() {
            firstSession.compareAndSet(null, System.nanoTime());
        }

        boolean isUsable(long timeoutNanos) {
            Long first = timeoutNanos == 0 ? null : firstSession.get();
            return !admissions.anyExpired() && (first == null || System.nanoTime() - first < timeoutNanos);
        }
    }

    private final ContextSettings settings;
    private final long serverTimeoutNanos;
    private final ForwardingSessionContext clientSessions;
    private final ForwardingSessionContext serverSessions;
    private final CurrentTrust trust;

    private LoadedMaterial generation;

    /** For clients, and for servers that have no timeout. */
    private volatile SessionCache shared;

    private volatile @Nullable SessionCache timed;

    public SessionCaches(ContextSettings settings, LoadedMaterial first) {
        Duration timeout = settings.server().policy().sessionTimeout();
        this.settings = settings;
        this.serverTimeoutNanos = timeout == null ? 0 : timeout.toNanos();
        this.clientSessions = new ForwardingSessionContext(
                first.context().getClientSessionContext(),
                settings.client().policy().sessionTimeout());
        this.serverSessions = new ForwardingSessionContext(first.context().getServerSessionContext(), timeout);
        this.generation = first;
        this.trust = new CurrentTrust(first.guard());
        this.shared = firstOf(first);
    }

    public CurrentTrust trust() {
        return trust;
    }

    public ForwardingSessionContext clientSessions() {
        return clientSessions;
    }

    public ForwardingSessionContext serverSessions() {
        return serverSessions;
    }

    /** The provider's context for a client's new connection. */
    public SessionCache forClient() {
        SessionCache now = shared;
        return now.isUsable(serverTimeoutNanos) ? now : renewShared();
    }

    /** As {@link #forClient()}, with a library's keys and with sessions that no other client resumes. */
    public Supplier<SessionCache> forClientWith(KeyManager keys) {
        return new Supplier<>() {
            private @Nullable SessionCache followed;
            private @Nullable SessionCache own;

            @Override
            public synchronized SessionCache get() {
                SessionCache now = shared;
                if (own == null || !now.equals(followed) || !own.isUsable(0)) {
                    followed = now;
                    own = newCacheWith(keys);
                }
                return own;
            }
        };
    }

    /** The provider's context for a new connection that is, or may become, a server's. */
    public SessionCache forServer() {
        if (serverTimeoutNanos == 0) {
            return forClient();
        }
        SessionCache now = timed;
        return now != null && now.isUsable(serverTimeoutNanos) ? now : renewTimed();
    }

    /** Ends all sessions, has open connections checked again, and makes later ones from this generation. */
    public void moveTo(LoadedMaterial next) {
        synchronized (this) {
            // First, so that no connection is ever checked against older trust than admitted it.
            trust.moveTo(next.guard());
            generation = next;
            timed = null;
            share(firstOf(next));
        }
        trust.announceChange();
    }

    private SessionCache firstOf(LoadedMaterial loaded) {
        return new SessionCache(loaded.context(), loaded.admissions().following(trust), new AtomicReference<>());
    }

    private synchronized SessionCache renewShared() {
        if (!shared.isUsable(serverTimeoutNanos)) {
            share(newCache(false));
        }
        return shared;
    }

    private synchronized SessionCache renewTimed() {
        SessionCache now = timed;
        if (now == null || !now.isUsable(serverTimeoutNanos)) {
            now = newCache(true);
            // An engine whose side wasn't known may turn out to be a client.
            now.context().getClientSessionContext().setSessionTimeout(clientSessions.getSessionTimeout());
            serverSessions.moveTo(now.context().getServerSessionContext());
            timed = now;
        }
        return now;
    }

    private void share(SessionCache next) {
        clientSessions.moveTo(next.context().getClientSessionContext());
        if (timed == null) {
            serverSessions.moveTo(next.context().getServerSessionContext());
        }
        shared = next;
    }

    private synchronized SessionCache newCacheWith(KeyManager keys) {
        SessionTrustManager admissions = trust.admissions(generation.guard());
        SSLContext context = generation.newContext(settings, keys, admissions);
        context.getClientSessionContext().setSessionTimeout(clientSessions.getSessionTimeout());
        return new SessionCache(context, admissions, new AtomicReference<>());
    }

    private SessionCache newCache(boolean serves) {
        SessionTrustManager admissions = trust.admissions(generation.guard());
        AtomicReference<@Nullable Long> firstSession = new AtomicReference<>();
        Runnable onFullHandshake = serves ? () -> firstSession.compareAndSet(null, System.nanoTime()) : () -> {};
        return new SessionCache(generation.newContext(settings, onFullHandshake, admissions), admissions, firstSession);
    }
}
