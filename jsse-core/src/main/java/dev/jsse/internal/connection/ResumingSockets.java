package dev.jsse.internal.connection;

import dev.jsse.LinkedSockets;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.generation.SessionCaches.SessionCache;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.trust.CurrentTrust;
import dev.jsse.internal.trust.SessionTrustManager;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/** Links sockets by giving them a provider's context to themselves. */
public final class ResumingSockets implements LinkedSockets {

    private static final String TICKETS = "jdk.tls.client.enableSessionTicketExtension";

    private final ContextSettings settings;
    private final LoadedMaterial generation;
    private final CurrentTrust trust;
    private final ConnectionFactory clients;
    private final AtomicInteger firstPort = new AtomicInteger();
    private SessionCache cache;

    public ResumingSockets(MaterialReloader reloader, ConnectionFactory clients) {
        this.settings = reloader.settings();
        this.generation = reloader.current();
        this.trust = reloader.caches().trust();
        this.clients = clients;
        this.cache = newCache();
    }

    /**
     * No session resumes past the end of the server's certificate. One does past its OCSP answer, since the server
     * demands that; the responder is asked again for each open connection.
     */
    private synchronized SessionCache cache() {
        if (cache.admissions().anyCertificateExpired()) {
            cache = newCache();
        }
        return cache;
    }

    private SessionCache newCache() {
        SessionTrustManager peers = trust.admissions(generation.guard());
        SSLContext context = resumingById(() -> generation.newContext(settings, () -> {}, peers));
        Duration timeout = clients.policy().sessionTimeout();
        if (timeout != null) {
            context.getClientSessionContext().setSessionTimeout(Math.toIntExact(timeout.toSeconds()));
        }
        return new SessionCache(context, peers, new AtomicReference<>());
    }

    /**
     * On TLS 1.2 the JDK asks for a ticket and drops one that lasts over a week, as vsftpd's do, which leaves nothing
     * to resume. The only switch is a system property, which a context reads as it is made. A user's value stands.
     */
    private static synchronized SSLContext resumingById(Supplier<SSLContext> maker) {
        boolean unset = System.getProperties().putIfAbsent(TICKETS, "false") == null;
        try {
            return maker.get();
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
        return clients.layer(cache(), plain, host, plain.getPort(), true);
    }
}
