package dev.jsse.internal.connection;

import dev.jsse.LinkedSockets;
import dev.jsse.internal.reload.Generations;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/** Links sockets by giving them a provider's context to themselves. */
public final class ResumingSockets implements LinkedSockets {

    private static final String TICKETS = "jdk.tls.client.enableSessionTicketExtension";

    private final Connections clients;
    private final SSLSocketFactory sockets;
    private final AtomicInteger firstPort = new AtomicInteger();

    public ResumingSockets(Generations generations, Connections clients) {
        this.clients = clients;
        SSLContext context = resumingById(generations);
        Duration timeout = clients.policy().sessionTimeout();
        if (timeout != null) {
            context.getClientSessionContext().setSessionTimeout(Math.toIntExact(timeout.toSeconds()));
        }
        this.sockets = context.getSocketFactory();
    }

    /**
     * On TLS 1.2 the JDK asks for a ticket and drops one that lasts over a week, as vsftpd's do, which leaves nothing
     * to resume. The only switch is a system property, which a context reads as it is made. A user's value stands.
     */
    private static synchronized SSLContext resumingById(Generations generations) {
        boolean unset = System.getProperties().putIfAbsent(TICKETS, "false") == null;
        try {
            return generations.current().newContext(generations.settings(), () -> {});
        } finally {
            if (unset) {
                System.clearProperty(TICKETS);
            }
        }
    }

    @Override
    public SSLSocket secure(Socket plain, String host) throws IOException {
        if (firstPort.compareAndSet(0, plain.getPort())) {
            return layer(plain, host);
        }
        // The JDK looks for a session to resume by host and port, and asks the underlying socket for the port.
        Socket renumbered = new ForwardingSocket(plain) {
            @Override
            public int getPort() {
                return firstPort.get();
            }
        };
        return new TicketReadingSocket(layer(renumbered, host));
    }

    private SSLSocket layer(Socket plain, String host) throws IOException {
        return clients.configure(sockets.createSocket(plain, host, plain.getPort(), true), host);
    }
}
