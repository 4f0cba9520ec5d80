package dev.jsse.spring.boot.internal.check;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;

/** A failed handshake keeps no chain. This gets it with a second one, which it breaks off once it has seen it. */
final class PresentedChain implements X509TrustManager {

    private List<X509Certificate> seen = List.of();

    private PresentedChain() {}

    /** Nothing, if the server shows none. It closes the socket. */
    static List<X509Certificate> of(Socket plain, Destination server, SSLParameters asBefore) {
        PresentedChain chain = new PresentedChain();
        try (plain) {
            server.protocol().upgrade(plain);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, new TrustManager[] {chain}, null);
            SSLSocket socket =
                    (SSLSocket) context.getSocketFactory().createSocket(plain, server.host(), server.port(), true);
            socket.setSSLParameters(asBefore);
            socket.startHandshake();
        } catch (IOException | GeneralSecurityException | IllegalArgumentException brokenOff) {
            // It always ends here, since no chain is accepted.
        }
        return chain.seen;
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        seen = List.of(chain);
        throw new CertificateException("This handshake only reads the server's certificate chain");
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        throw new CertificateException("Not a server");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
