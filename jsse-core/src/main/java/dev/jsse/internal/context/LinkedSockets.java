package dev.jsse.internal.context;

import dev.jsse.internal.policy.Policy;
import java.io.IOException;
import java.net.Socket;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/**
 * Client connections to one server that must resume each other's sessions, as the channels of FTPS do. They have a
 * session cache to themselves, which neither another client of that server nor a rotation disturbs. Like a single
 * connection, they keep the material that they began with.
 */
public final class LinkedSockets {

    private static final String TICKETS = "jdk.tls.client.enableSessionTicketExtension";

    private final Policy policy;
    private final SSLSocketFactory sockets;

    public LinkedSockets(LiveContext live) {
        this.policy = live.client().policy();
        SSLContext context = resumingById(live);
        live.client()
                .sessionTimeout()
                .ifPresent(timeout ->
                        context.getClientSessionContext().setSessionTimeout(Math.toIntExact(timeout.toSeconds())));
        this.sockets = context.getSocketFactory();
    }

    /**
     * On TLS 1.2 the JDK asks for a ticket and drops one that lasts over a week, as vsftpd's do, which leaves nothing
     * to resume. The only switch is a system property, which a context reads as it is made. A user's value stands.
     */
    private static synchronized SSLContext resumingById(LiveContext live) {
        boolean unset = System.getProperties().putIfAbsent(TICKETS, "false") == null;
        try {
            return live.client().generation().newContext(live.settings(), () -> {});
        } finally {
            if (unset) {
                System.clearProperty(TICKETS);
            }
        }
    }

    /** Layers TLS over a connected socket, and closes it when closed. The handshake has not begun. */
    public SSLSocket secure(Socket plain, String host) throws IOException {
        SSLSocket socket = (SSLSocket) sockets.createSocket(plain, host, plain.getPort(), true);
        socket.setSSLParameters(policy.insist(policy.parameters(true), host));
        return socket;
    }
}
