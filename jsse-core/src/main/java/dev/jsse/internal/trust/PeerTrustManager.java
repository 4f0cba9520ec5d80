package dev.jsse.internal.trust;

import dev.jsse.internal.identity.KeyChoices;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Funnels a trust manager's six methods into one, so that no kind of connection can miss a check. */
abstract class PeerTrustManager extends X509ExtendedTrustManager {

    abstract void check(Peer peer) throws CertificateException;

    @Override
    public final void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        check(chain, authType, false, null, null);
    }

    @Override
    public final void checkClientTrusted(X509Certificate[] chain, String authType, @Nullable Socket socket)
            throws CertificateException {
        check(chain, authType, false, socket, null);
    }

    @Override
    public final void checkClientTrusted(X509Certificate[] chain, String authType, @Nullable SSLEngine engine)
            throws CertificateException {
        check(chain, authType, false, null, engine);
    }

    @Override
    public final void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        check(chain, authType, true, null, null);
    }

    @Override
    public final void checkServerTrusted(X509Certificate[] chain, String authType, @Nullable Socket socket)
            throws CertificateException {
        check(chain, authType, true, socket, null);
    }

    @Override
    public final void checkServerTrusted(X509Certificate[] chain, String authType, @Nullable SSLEngine engine)
            throws CertificateException {
        check(chain, authType, true, null, engine);
    }

    private void check(
            X509Certificate @Nullable [] chain,
            String authType,
            boolean server,
            @Nullable Socket socket,
            @Nullable SSLEngine engine)
            throws CertificateException {
        if (chain == null || chain.length == 0) {
            throw new IllegalArgumentException("There is no certificate to check");
        }
        KeyChoices.notePeerCertificate();
        check(new Peer(List.of(chain), standard(authType), server, socket, engine));
    }

    /** Conscrypt's word for TLS 1.3, and BCJSSE's for static RSA, are none that the JDK's trust manager takes. */
    private static String standard(String authType) {
        return "GENERIC".equals(authType) ? "UNKNOWN" : "KE:RSA".equals(authType) ? "RSA" : authType;
    }
}
