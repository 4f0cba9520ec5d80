package dev.jsse.internal.trust;

import dev.jsse.internal.Certificates;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.X509TrustManager;

/**
 * For a provider that has certificates of its own class. Those hash and spell their names differently, so they would
 * not be found among the ones that the stores hold.
 */
public final class ReparsingTrustManager extends PeerTrustManager {

    private final X509TrustManager manager;

    public ReparsingTrustManager(X509TrustManager manager) {
        this.manager = manager;
    }

    @Override
    void check(Peer peer) throws CertificateException {
        new Peer(reparse(peer.chain()), peer.authType(), peer.server(), peer.socket(), peer.engine()).passTo(manager);
    }

    static List<X509Certificate> reparse(List<? extends Certificate> sent) throws CertificateException {
        List<X509Certificate> chain = new ArrayList<>();
        for (Certificate certificate : sent) {
            chain.add(Certificates.parse(certificate.getEncoded()));
        }
        return List.copyOf(chain);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return manager.getAcceptedIssuers();
    }
}
