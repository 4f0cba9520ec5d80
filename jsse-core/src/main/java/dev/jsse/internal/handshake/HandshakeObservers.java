package dev.jsse.internal.handshake;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.policy.CipherSuites;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** Tells the audit how the first handshake of each connection ended, for all contexts of this JVM. */
public final class HandshakeObservers {

    /**
     * The end of one handshake.
     *
     * @param session null if the handshake failed
     * @param host the peer as the library named it
     * @param layered whether TLS may have begun on a connection that had been used already
     */
    public record Outcome(
            String context,
            boolean client,
            @Nullable SSLSession session,
            @Nullable String host,
            int port,
            @Nullable InetSocketAddress local,
            @Nullable InetSocketAddress remote,
            boolean layered) {}

    /** An engine with the addresses of its connection, which it does not know itself. */
    public record Channel(
            SSLEngine engine,
            @Nullable SocketAddress local,
            @Nullable SocketAddress remote) {}

    private static final List<Consumer<Outcome>> OBSERVERS = new CopyOnWriteArrayList<>();

    private HandshakeObservers() {}

    public static void add(Consumer<Outcome> observer) {
        OBSERVERS.add(observer);
    }

    public static void remove(Consumer<Outcome> observer) {
        OBSERVERS.remove(observer);
    }

    public static boolean isActive() {
        return !OBSERVERS.isEmpty();
    }

    /**
     * Takes a socket, an engine or a {@link Channel}. An observer's failure never reaches the connection.
     *
     * @param layeredPort the destination's port for a client's socket on top of another, and otherwise 0
     */
    public static void report(String context, @Nullable Object connection, boolean finished, int layeredPort) {
        try {
            Object source = connection instanceof SSLEngine engine ? new Channel(engine, null, null) : connection;
            Outcome outcome = source instanceof Channel channel
                    ? outcome(context, channel, finished)
                    : source instanceof SSLSocket socket ? outcome(context, socket, finished, layeredPort) : null;
            if (outcome != null) {
                OBSERVERS.forEach(observer -> observer.accept(outcome));
            }
        } catch (RuntimeException e) {
            Warnings.LOG.log(Level.DEBUG, "A handshake could not be audited", e);
        }
    }

    private static Outcome outcome(String context, Channel channel, boolean finished) {
        SSLEngine engine = channel.engine();
        return new Outcome(
                context,
                engine.getUseClientMode(),
                finished ? negotiated(engine.getSession()) : null,
                engine.getPeerHost(),
                engine.getPeerPort(),
                inet(channel.local()),
                inet(channel.remote()),
                true);
    }

    private static Outcome outcome(String context, SSLSocket socket, boolean finished, int layeredPort) {
        // Asking a socket for its session would start a failed handshake again.
        SSLSession session = finished ? negotiated(socket.getSession()) : null;
        return new Outcome(
                context,
                socket.getUseClientMode(),
                session,
                session == null ? null : session.getPeerHost(),
                layeredPort > 0 ? layeredPort : socket.getPort(),
                new InetSocketAddress(socket.getLocalAddress(), Math.max(0, socket.getLocalPort())),
                inet(socket.getRemoteSocketAddress()),
                layeredPort != 0);
    }

    private static @Nullable SSLSession negotiated(SSLSession session) {
        return CipherSuites.isNegotiated(session) ? session : null;
    }

    private static @Nullable InetSocketAddress inet(@Nullable SocketAddress address) {
        return address instanceof InetSocketAddress inet ? inet : null;
    }
}
