package dev.jsse.internal.connection;

import dev.jsse.internal.generation.SessionCaches.SessionCache;
import dev.jsse.internal.handshake.ClientHelloHook;
import dev.jsse.internal.handshake.HandshakeTracker;
import dev.jsse.internal.handshake.HandshakeTrackers;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.provider.ProviderAdapter;
import dev.jsse.internal.reload.MaterialReloader;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Makes the engines and sockets of one policy from the newest generation, each with a tracker for its handshake. */
public final class ConnectionFactory {

    private final MaterialReloader reloader;
    private final Policy policy;
    private final HandshakeTrackers trackers;
    private final SSLParameters withHost;
    private final SSLParameters withoutHost;
    private final ProviderAdapter adapter;
    private final AtomicReference<@Nullable ClientHelloHook> hook;
    private final ConnectionPolicy.@Nullable Sides sides;
    private final Supplier<SessionCache> caches;
    private volatile @Nullable Named lastNamed;

    /** Making a server name costs one percent of a handshake, and a client mostly calls one host again. */
    private record Named(String host, SSLParameters parameters) {}

    /** One of the overloads of a provider's factory. */
    interface SocketMaker {
        Socket create(SSLSocketFactory provided) throws IOException;
    }

    public ConnectionFactory(MaterialReloader reloader, Policy policy) {
        this.reloader = reloader;
        this.policy = policy;
        this.trackers = new HandshakeTrackers(
                reloader.settings(),
                policy,
                () -> reloader.current().identities(),
                () -> reloader.current().guard(),
                reloader.failures());
        this.adapter = reloader.current().adapter();
        this.withHost = policy.fill(adapter.blankParameters(policy), true);
        this.withoutHost = policy.fill(adapter.blankParameters(policy), false);
        this.hook = new AtomicReference<>();
        this.sides = null;
        this.caches = policy.role() == Policy.Role.CLIENT ? reloader.caches()::forClient : reloader.caches()::forServer;
    }

    private ConnectionFactory(
            ConnectionFactory original, ConnectionPolicy.@Nullable Sides sides, Supplier<SessionCache> caches) {
        this.reloader = original.reloader;
        this.policy = original.policy;
        this.trackers = original.trackers;
        this.adapter = original.adapter;
        this.withHost = original.withHost;
        this.withoutHost = original.withoutHost;
        this.hook = original.hook;
        this.sides = sides;
        this.caches = caches;
    }

    /** The same for a context for both sides, whose connections take the policy of the mode that they are put in. */
    ConnectionFactory forBothSides(ConnectionPolicy.Sides both) {
        return new ConnectionFactory(this, both, caches);
    }

    /** The same for clients that present a library's keys in place of ours. */
    public ConnectionFactory withKeys(KeyManager keys) {
        return new ConnectionFactory(this, sides, reloader.caches().forClientWith(keys));
    }

    public Policy policy() {
        return policy;
    }

    public HandshakeTrackers trackers() {
        return trackers;
    }

    public @Nullable ClientHelloHook hook() {
        return hook.get();
    }

    /** Sets or removes the hook of the engines and server's sockets that are made from now on. */
    public void hook(@Nullable ClientHelloHook next) {
        hook.set(next);
    }

    /** The provider's context of the newest generation. */
    SSLContext provider() {
        return caches.get().context();
    }

    /** For a socket on top of another, which a STARTTLS server switches to server mode. */
    SessionCache cacheForLayering() {
        return sides == null ? caches.get() : reloader.caches().forServer();
    }

    SSLEngine engine(@Nullable String host, int port) {
        SessionCache cache = caches.get();
        SSLEngine provided = cache.context().createSSLEngine(host, port);
        SSLEngine engine = provided;
        if (!adapter.isStandard()) {
            adapter.prepare(provided, policy);
            engine = new AdaptedEngine(adapter.isNative() ? new FreeingEngine(provided, adapter) : provided, adapter);
        }
        if (policy.role() != Policy.Role.UNKNOWN) {
            engine.setUseClientMode(policy.role() == Policy.Role.CLIENT);
        }
        engine.setSSLParameters(host == null ? withoutHost : parametersFor(host));
        ConnectionPolicy own = new ConnectionPolicy(
                policy,
                sides,
                next -> adapter.prepare(provided, next),
                engine::getSSLParameters,
                engine::setSSLParameters);
        return new TrackedEngine(engine, own, trackers, cache.admissions(), hook.get());
    }

    /** For a socket that the provider connects. The host is null for one that is not connected yet. */
    SSLSocket socket(SocketMaker maker, @Nullable String host) throws IOException {
        SessionCache cache = caches.get();
        return configure(maker.create(cache.context().getSocketFactory()), cache, host, trackers.prepare(), null);
    }

    /** Puts a client's TLS on top of a connected socket. */
    SSLSocket layer(SessionCache cache, Socket plain, @Nullable String host, int port, boolean autoClose)
            throws IOException {
        HandshakeTracker tracker = trackers.prepare();
        RecordingSocket recording = new RecordingSocket(plain, tracker);
        tracker.leadsTo(port);
        Socket created = cache.context().getSocketFactory().createSocket(recording, host, port, autoClose);
        return configure(created, cache, host, tracker, recording);
    }

    /** Puts a server's TLS on top of a connected socket, from which the caller may have read already. */
    SSLSocket serve(Socket plain, @Nullable InputStream consumed, boolean autoClose) throws IOException {
        HandshakeTracker tracker = trackers.prepare();
        RecordingSocket recording = new RecordingSocket(plain, tracker);
        Socket beneath = recording;
        InputStream read = consumed == null ? null : recording.recorded(consumed);
        ClientHelloHook current = hook.get();
        if (current != null) {
            ClientHelloSocket hooked = new ClientHelloSocket(recording, plain, tracker, current);
            beneath = hooked;
            read = read == null ? null : hooked.hooked(read);
        }
        SessionCache cache = caches.get();
        SSLSocketFactory provided = cache.context().getSocketFactory();
        SSLSocket socket;
        try {
            socket = (SSLSocket) provided.createSocket(beneath, read, autoClose);
        } catch (UnsupportedOperationException e) {
            // A provider need not have that overload, and Conscrypt does not.
            recording.putBack(consumed);
            socket = (SSLSocket) provided.createSocket(beneath, null, plain.getPort(), autoClose);
            socket.setUseClientMode(false);
        }
        return configure(socket, cache, null, tracker, recording);
    }

    private SSLSocket configure(
            Socket created,
            SessionCache cache,
            @Nullable String host,
            HandshakeTracker tracker,
            @Nullable RecordingSocket plain) {
        SSLSocket provided = (SSLSocket) created;
        SSLSocket socket = provided;
        if (!adapter.isStandard()) {
            adapter.prepare(provided, policy);
            socket = new AdaptedSocket(provided, adapter, host, plain);
        }
        socket.setSSLParameters(parametersFor(host));
        ConnectionPolicy own = new ConnectionPolicy(
                policy,
                sides,
                next -> {
                    adapter.prepare(provided, next);
                    if (next.role() == Policy.Role.SERVER) {
                        cache.startServing();
                    }
                },
                socket::getSSLParameters,
                socket::setSSLParameters);
        return new TrackedSocket(socket, own, host, tracker, cache.admissions());
    }

    /** A provider keeps a server name until it is given another, so once is enough for a host with no dot. */
    private SSLParameters parametersFor(@Nullable String host) {
        Named last = lastNamed;
        if (last != null && last.host().equals(host)) {
            return last.parameters();
        }
        if (host == null || !policy.needsExplicitServerName(host)) {
            return withHost;
        }
        SSLParameters named = policy.enforce(policy.parameters(true), host);
        lastNamed = new Named(host, named);
        return named;
    }
}
