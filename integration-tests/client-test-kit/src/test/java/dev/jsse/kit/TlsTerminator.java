package dev.jsse.kit;

import dev.jsse.testing.TestFiles;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSocket;

/** Ends TLS with the JDK alone, notes what each client showed, and passes the rest to a real server. */
public final class TlsTerminator extends Loopback {

    public static final String NOBODY = "nobody";

    public record Visit(String client, String protocol, String suite, String serverName) {}

    private final List<Visit> visits = new CopyOnWriteArrayList<>();

    public TlsTerminator(WireProtocol wire, SSLContext context, Consumer<SSLSocket> limits) {
        // Started now, so that no client's time-out pays for it.
        wire.backendPort();
        serve(plain -> {
            wire.awaitTls(plain);
            try (SSLSocket client = (SSLSocket) context.getSocketFactory().createSocket(plain, null, true)) {
                client.setWantClientAuth(true);
                client.setEnabledCipherSuites(client.getSupportedCipherSuites());
                limits.accept(client);
                client.startHandshake();
                visits.add(visit((ExtendedSSLSession) client.getSession()));
                try (Socket server = wire.openBackend()) {
                    join(client, server);
                }
            }
        });
    }

    /** The handshakes that were completed. */
    public List<Visit> visits() {
        return visits;
    }

    public Visit last() {
        return visits.get(visits.size() - 1);
    }

    private static Visit visit(ExtendedSSLSession session) {
        String client;
        try {
            client = TestFiles.commonName(session.getPeerCertificates()[0]);
        } catch (SSLPeerUnverifiedException e) {
            client = NOBODY;
        }
        String serverName = session.getRequestedServerNames().stream()
                .map(name -> ((SNIHostName) name).getAsciiName())
                .collect(Collectors.joining());
        return new Visit(client, session.getProtocol(), session.getCipherSuite(), serverName);
    }
}
