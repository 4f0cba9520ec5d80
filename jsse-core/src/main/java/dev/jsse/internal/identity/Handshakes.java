package dev.jsse.internal.identity;

import java.net.Socket;
import java.util.Locale;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** Looks into a handshake that is under way. */
public final class Handshakes {

    private Handshakes() {}

    /** The session being negotiated on whichever of the two there is. */
    public static @Nullable SSLSession session(@Nullable Socket socket, @Nullable SSLEngine engine) {
        if (engine != null) {
            return engine.getHandshakeSession();
        }
        return socket instanceof SSLSocket secure ? secure.getHandshakeSession() : null;
    }

    /** The server name that the client asked for, in lower case. */
    public static @Nullable String serverName(@Nullable SSLSession session) {
        if (session instanceof ExtendedSSLSession extended) {
            for (SNIServerName name : extended.getRequestedServerNames()) {
                if (name instanceof SNIHostName host) {
                    return host.getAsciiName().toLowerCase(Locale.ROOT);
                }
            }
        }
        return null;
    }
}
