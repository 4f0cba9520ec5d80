package dev.jsse.internal.trust;

import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * For a provider that has certificates of its own class. Those hash and spell their names differently, so they would
 * not be found among the ones that the stores hold.
 */
public final class ReparsingTrustManager extends PeerTrustManager {

    private final X509ExtendedTrustManager manager;

    public ReparsingTrustManager(X509ExtendedTrustManager manager) {
        this.manager = manager;
    }

    @Override
    void check(Peer peer) throws CertificateException {
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        List<X509Certificate> chain = new ArrayList<>();
        for (X509Certificate sent : peer.chain()) {
            chain.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(sent.getEncoded())));
        }
        new Peer(List.copyOf(chain), peer.authType(), peer.server(), peer.socket(), peer.engine()).passTo(manager);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return manager.getAcceptedIssuers();
    }
}
