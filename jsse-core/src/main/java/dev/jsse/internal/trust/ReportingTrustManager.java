package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Reports each peer that another trust manager refuses. */
public final class ReportingTrustManager extends PeerTrustManager {

    /** Hears of a refusal before the provider does. */
    public interface Reporter {
        void refused(boolean weAreClient, @Nullable Object engineOrSocket, PeerRefusedException refusal);
    }

    private final X509ExtendedTrustManager manager;
    private final Reporter reporter;

    public ReportingTrustManager(X509ExtendedTrustManager manager, Reporter reporter) {
        this.manager = manager;
        this.reporter = reporter;
    }

    @Override
    void check(Peer peer) throws CertificateException {
        try {
            peer.passTo(manager);
        } catch (PeerRefusedException e) {
            reporter.refused(peer.server(), peer.engine() != null ? peer.engine() : peer.socket(), e);
            throw e;
        }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return manager.getAcceptedIssuers();
    }
}
