package dev.jsse.internal.connection;

import dev.jsse.internal.generation.Epochs.Epoch;
import dev.jsse.internal.handshake.HelloHook;
import dev.jsse.internal.handshake.Watch;
import dev.jsse.internal.handshake.Watcher;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.provider.Dialect;
import dev.jsse.internal.reload.Generations;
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
public final class Connections {

    private final Generations generations;
    private final Policy policy;
    private final Watcher watcher;
    private final SSLParameters withHost;
    private final SSLParameters withoutHost;
    private final Dialect dialect;
    private final AtomicReference<@Nullable HelloHook> hook;
    private final ConnectionPolicy.@Nullable Sides sides;
    private final Supplier<Epoch> epochs;
    private volatile @Nullable Named lastNamed;

    /** Making a server name costs one percent of a handshake, and a client mostly calls one host again. */
    private record Named(String host, SSLParameters parameters) {}

    /** One of the overloads of a provider's factory. */
    interface SocketMaker {
        Socket create(SSLSocketFactory provided) throws IOException;
    }

    public Connections(Generations generations, Policy policy) {
        this.generations = generations;
        this.policy = policy;
        this.watcher = new Watcher(
                generations.settings(),
                policy,
                () -> generations.current().identities(),
                () -> generations.current().guard(),
                generations.failures());
        this.dialect = generations.current().dialect();
        this.withHost = policy.fill(dialect.blankParameters(policy), true);
        this.withoutHost = policy.fill(dialect.blankParameters(policy), false);
        this.hook = new AtomicReference<>();
        this.sides = null;
        this.epochs =
                policy.role() == Policy.Role.CLIENT ? generations.epochs()::forClient : generations.epochs()::forServer;
    }

    private Connections(Connections original, ConnectionPolicy.@Nullable Sides sides, Supplier<Epoch> epochs) {
        this.generations = original.generations;
        this.policy = original.policy;
        this.watcher = original.watcher;
        this.dialect = original.dialect;
        this.withHost = original.withHost;
        this.withoutHost = original.withoutHost;
        this.hook = original.hook;
        this.sides = sides;
        this.epochs = epochs;
    }

    /** The same for a context for both sides, whose connections take the policy of the mode that they are put in. */
    Connections following(ConnectionPolicy.Sides both) {
        return new Connections(this, both, epochs);
    }

    /** The same for clients that present a library's keys in place of ours. */
    public Connections withKeys(KeyManager keys) {
        return new Connections(this, sides, generations.epochs().forClientWith(keys));
    }

    public Policy policy() {
        return policy;
    }

    public Watcher watcher() {
        return watcher;
    }

    public @Nullable HelloHook hook() {
        return hook.get();
    }

    /** Sets or removes the hook of the engines and server's sockets that are made from now on. */
    public void hook(@Nullable HelloHook next) {
        hook.set(next);
    }

    /** The provider's context of the newest generation. */
    SSLContext provider() {
        return epoch().context();
    }

    private Epoch epoch() {
        return epochs.get();
    }

    /** For a socket on top of another, which a STARTTLS server switches to server mode. */
    Epoch layeringEpoch() {
        return sides == null ? epoch() : generations.epochs().forServer();
    }

    SSLEngine engine(@Nullable String host, int port) {
        Epoch epoch = epoch();
        SSLEngine provided = epoch.context().createSSLEngine(host, port);
        SSLEngine engine = adapt(provided);
        if (policy.role() != Policy.Role.UNKNOWN) {
            engine.setUseClientMode(policy.role() == Policy.Role.CLIENT);
        }
        engine.setSSLParameters(host == null ? withoutHost : parametersFor(host));
        ConnectionPolicy own = new ConnectionPolicy(
                policy,
                sides,
                next -> dialect.prepare(provided, next),
                engine::getSSLParameters,
                engine::setSSLParameters);
        return new WatchedEngine(engine, own, watcher, epoch.admissions(), hook.get());
    }

    /** For a socket that the provider connects. The host is null for one that is not connected yet. */
    SSLSocket socket(SocketMaker maker, @Nullable String host) throws IOException {
        Epoch epoch = epoch();
        return configure(maker.create(epoch.context().getSocketFactory()), epoch, host, watcher.prepare(), null);
    }

    /** Puts a client's TLS on top of a connected socket. */
    SSLSocket layer(Epoch epoch, Socket plain, @Nullable String host, int port, boolean autoClose) throws IOException {
        Watch watch = watcher.prepare();
        TappedSocket tapped = new TappedSocket(plain, watch);
        Socket created = epoch.context().getSocketFactory().createSocket(tapped, host, port, autoClose);
        return configure(created, epoch, host, watch, tapped);
    }

    /** Puts a server's TLS on top of a connected socket, from which the caller may have read already. */
    SSLSocket serve(Socket plain, @Nullable InputStream consumed, boolean autoClose) throws IOException {
        Watch watch = watcher.prepare();
        TappedSocket tapped = new TappedSocket(plain, watch);
        Socket beneath = tapped;
        InputStream read = consumed == null ? null : tapped.tap(consumed);
        HelloHook asked = hook.get();
        if (asked != null) {
            HookedSocket hooked = new HookedSocket(tapped, plain, watch, asked);
            beneath = hooked;
            read = read == null ? null : hooked.hooked(read);
        }
        Epoch epoch = epoch();
        SSLSocketFactory provided = epoch.context().getSocketFactory();
        SSLSocket socket;
        try {
            socket = (SSLSocket) provided.createSocket(beneath, read, autoClose);
        } catch (UnsupportedOperationException e) {
            // A provider need not have that overload, and Conscrypt does not.
            tapped.putBack(consumed);
            socket = (SSLSocket) provided.createSocket(beneath, null, plain.getPort(), autoClose);
            socket.setUseClientMode(false);
        }
        return configure(socket, epoch, null, watch, tapped);
    }

    private SSLSocket configure(
            Socket created, Epoch epoch, @Nullable String host, Watch watch, @Nullable TappedSocket plain) {
        SSLSocket provided = (SSLSocket) created;
        SSLSocket socket = adapt(provided, host, plain);
        socket.setSSLParameters(parametersFor(host));
        ConnectionPolicy own = new ConnectionPolicy(
                policy,
                sides,
                next -> dialect.prepare(provided, next),
                socket::getSSLParameters,
                socket::setSSLParameters);
        return new WatchedSocket(socket, own, host, watch, epoch.admissions());
    }

    private SSLEngine adapt(SSLEngine engine) {
        if (dialect.isStandard()) {
            return engine;
        }
        dialect.prepare(engine, policy);
        return new AdaptedEngine(dialect.isNative() ? new FreeingEngine(engine, dialect) : engine, dialect);
    }

    private SSLSocket adapt(SSLSocket socket, @Nullable String host, @Nullable TappedSocket plain) {
        if (dialect.isStandard()) {
            return socket;
        }
        dialect.prepare(socket, policy);
        return new AdaptedSocket(socket, dialect, host, plain);
    }

    /** A provider keeps a server name until it is given another, so once is enough for a host with no dot. */
    private SSLParameters parametersFor(@Nullable String host) {
        Named last = lastNamed;
        if (last != null && last.host().equals(host)) {
            return last.parameters();
        }
        if (host == null || !policy.mustName(host)) {
            return withHost;
        }
        SSLParameters named = policy.insist(policy.parameters(true), host);
        lastNamed = new Named(host, named);
        return named;
    }
}
