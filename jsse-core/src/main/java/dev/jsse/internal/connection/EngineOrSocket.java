package dev.jsse.internal.connection;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.handshake.HandshakeTracker;
import dev.jsse.internal.policy.CipherSuites;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.lang.ref.WeakReference;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** An engine or a socket, as far as checking it again and ending it go. Once that is collected, it counts as closed. */
final class EngineOrSocket {

    private final WeakReference<Object> connection;

    EngineOrSocket(Object engineOrSocket) {
        this.connection = new WeakReference<>(engineOrSocket);
    }

    /** Null until the first handshake has finished. */
    @Nullable
    SSLSession session() {
        Object open = connection.get();
        SSLSession session = open instanceof SSLEngine engine
                ? engine.getSession()
                : open instanceof SSLSocket socket ? socket.getSession() : null;
        return session == null || !CipherSuites.isNegotiated(session) ? null : session;
    }

    boolean isHandshaking() {
        Object open = connection.get();
        return open instanceof SSLEngine engine
                ? engine.getHandshakeSession() != null || session() == null
                : open instanceof SSLSocket socket && socket.getHandshakeSession() != null;
    }

    boolean isClient() {
        Object open = connection.get();
        return open instanceof SSLEngine engine
                ? engine.getUseClientMode()
                : open instanceof SSLSocket socket && socket.getUseClientMode();
    }

    @Nullable
    String peer() {
        return HandshakeTracker.peerAddress(connection.get());
    }

    boolean isClosed() {
        Object open = connection.get();
        return open instanceof SSLEngine engine
                ? engine.isOutboundDone()
                : !(open instanceof SSLSocket socket) || socket.isClosed();
    }

    /** Closes both directions, and waits for no peer. */
    void abort() {
        Object open = connection.get();
        try {
            if (open instanceof SSLEngine engine) {
                engine.closeOutbound();
                engine.closeInbound();
            } else if (open instanceof SSLSocket socket) {
                try (socket) {
                    // Otherwise closing waits for a writer that the peer keeps blocked.
                    socket.setSoLinger(true, 0);
                }
            }
        } catch (IOException e) {
            // An engine complains that the peer has sent no close_notify, and closes all the same.
            Warnings.LOG.log(Level.TRACE, "A connection did not close cleanly", e);
        }
    }
}
