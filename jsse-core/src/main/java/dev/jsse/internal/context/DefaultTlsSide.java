package dev.jsse.internal.context;

import dev.jsse.ClientAuthentication;
import dev.jsse.LinkedSockets;
import dev.jsse.NativeCrypto;
import dev.jsse.TlsSide;
import dev.jsse.internal.Setting;
import dev.jsse.internal.connection.ConnectionFactory;
import dev.jsse.internal.connection.ForwardingEngine;
import dev.jsse.internal.connection.PolicyContext;
import dev.jsse.internal.connection.ResumingSockets;
import dev.jsse.internal.connection.UnwrappedConnections;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.handshake.ClientHelloHook;
import dev.jsse.internal.handshake.HandshakeTracker;
import dev.jsse.internal.handshake.HandshakeTrackers;
import dev.jsse.internal.identity.RotatingKeyManager;
import dev.jsse.internal.policy.CipherSuites;
import dev.jsse.internal.policy.NamedGroups;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.trust.CurrentTrust;
import dev.jsse.internal.trust.ReportingTrustManager;
import dev.jsse.internal.trust.RotatingTrustManager;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** One side of a {@link DefaultTlsContext}. */
public final class DefaultTlsSide implements TlsSide {

    private final MaterialReloader reloader;
    private final ConnectionFactory connections;
    private final Policy policy;
    private final SSLContext context;
    private final UnwrappedConnections unwrapped;
    private final KeyManagerFactory keyManagers;
    private final TrustManagerFactory trustManagers;
    private final Map<Object, Object> attachments = new HashMap<>();
    private final List<Runnable> closers = new ArrayList<>();
    private boolean closed;
    private volatile boolean onTcnative;

    DefaultTlsSide(MaterialReloader reloader, ConnectionFactory connections) {
        this.reloader = reloader;
        this.connections = connections;
        this.policy = connections.policy();
        this.context = PolicyContext.of(reloader, connections, connections, () -> connections);
        this.keyManagers = ManagerFactories.of(
                new RotatingKeyManager(() -> reloader.current().identities(), requiredBy()));
        this.unwrapped = new UnwrappedConnections(trust(), trackers());
        this.trustManagers = ManagerFactories.of(
                new ReportingTrustManager(new RotatingTrustManager(trust(), unwrapped), trackers()::reportIfUntracked));
    }

    /** The setting that requires client certificates on this side, if it does. */
    private @Nullable Setting requiredBy() {
        return policy.clientAuthentication() == ClientAuthentication.REQUIRE
                ? reloader.settings().setting().child("serverParameters").child("clientAuthentication")
                : null;
    }

    /** A client's context with all of this side but its identity. */
    public SSLContext withKeys(KeyManager keys) {
        ConnectionFactory keyed = connections.withKeys(keys);
        return PolicyContext.of(reloader, keyed, keyed, () -> keyed);
    }

    public Policy policy() {
        return policy;
    }

    /** For an engine that is not made by {@link #sslContext()}. */
    public HandshakeTrackers trackers() {
        return connections.trackers();
    }

    /** Shows each client's hello to a hook from now on, or to none. Meanwhile Netty uses no tcnative on this side. */
    public void helloHook(@Nullable ClientHelloHook hook) {
        connections.hook(hook);
    }

    public boolean hasHelloHook() {
        return connections.hook() != null;
    }

    /** The material in use now. A new object means a rotation. */
    public LoadedMaterial generation() {
        return reloader.current();
    }

    public UnwrappedConnections unwrapped() {
        return unwrapped;
    }

    public CurrentTrust trust() {
        return reloader.caches().trust();
    }

    public ContextSettings settings() {
        return reloader.settings();
    }

    /** The choice that held when the context was loaded. */
    public NativeCrypto nativeCrypto() {
        return reloader.nativeCrypto();
    }

    /** Records whether Netty's newest connections are on tcnative. */
    public void onTcnative(boolean used) {
        onTcnative = used;
    }

    /** The cryptography beneath this side's connections, in a few words. */
    public String crypto() {
        return generation().adapter().describe() + (onTcnative ? ", tcnative for Netty" : "");
    }

    /** Whether a peer that has hybrid ML-KEM key exchange can get it. */
    public boolean offersHybridKeyExchange() {
        if (policy.usableSuites().stream().noneMatch(suite -> CipherSuites.worksWith(suite, CipherSuites.TLS_1_3))) {
            return false;
        }
        if (!namedGroups().isEmpty()) {
            return namedGroups().stream().anyMatch(NamedGroups::isHybrid);
        }
        LoadedMaterial now = generation();
        return onTcnative || now.adapter().defaultGroups(now.context()).stream().anyMatch(NamedGroups::isHybrid);
    }

    /** A library's view of this side, which is made once for each key. */
    public synchronized <T> T attachment(Object key, Class<T> type, Supplier<T> factory) {
        return type.cast(attachments.computeIfAbsent(key, unused -> factory.get()));
    }

    /** Runs the action when the context closes, or now if it has. */
    public synchronized void onClose(Runnable action) {
        if (closed) {
            action.run();
        } else {
            closers.add(action);
        }
    }

    synchronized void close() {
        closed = true;
        closers.forEach(Runnable::run);
        closers.clear();
    }

    @Override
    public SSLContext sslContext() {
        return context;
    }

    @Override
    public List<String> protocols() {
        return policy.protocols();
    }

    @Override
    public List<String> cipherSuites() {
        return policy.cipherSuites();
    }

    @Override
    public List<String> namedGroups() {
        return policy.namedGroups();
    }

    @Override
    public List<String> signatureSchemes() {
        return policy.signatureSchemes();
    }

    @Override
    public ClientAuthentication clientAuthentication() {
        return policy.clientAuthentication();
    }

    @Override
    public boolean hostnameVerification() {
        return policy.hostnameVerification();
    }

    @Override
    public List<String> sniHostNames() {
        return policy.sniHostNames();
    }

    @Override
    public Optional<Duration> sessionTimeout() {
        return Optional.ofNullable(policy.sessionTimeout());
    }

    @Override
    public KeyManagerFactory keyManagerFactory() {
        return keyManagers;
    }

    @Override
    public TrustManagerFactory trustManagerFactory() {
        return trustManagers;
    }

    @Override
    public SSLEngine createEngine(Supplier<@Nullable SocketAddress> peer) {
        HandshakeTracker tracker = trackers().prepare();
        tracker.findPeerWith(() -> HandshakeTracker.address(peer.get()));
        return tracker.call(context::createSSLEngine);
    }

    @Override
    public void release(SSLEngine engine) {
        ForwardingEngine.release(engine);
    }

    @Override
    public LinkedSockets linkedSockets() {
        if (policy.role() != Policy.Role.CLIENT) {
            throw new UnsupportedOperationException("Only the client side makes linked sockets");
        }
        return new ResumingSockets(reloader, connections);
    }
}
