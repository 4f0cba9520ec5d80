package dev.jsse.internal.trust;

import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLSession;

/** Asks the newest trust manager, for libraries that build a context of their own. */
public final class RotatingTrustManager extends PeerTrustManager {

    /** Hears of each peer that is admitted in a handshake, so that it can be checked again. */
    public interface Observer {

        void admitted(Object engineOrSocket, SSLSession session, SessionTrustManager admission);
    }

    private final CurrentTrust current;
    private final Observer observer;

    public RotatingTrustManager(CurrentTrust current, Observer observer) {
        this.current = current;
        this.observer = observer;
    }

    @Override
    void check(Peer peer) throws CertificateException {
        SessionTrustManager admission = current.admissions(current.guard());
        admission.check(peer);
        Object connection = peer.engine() != null ? peer.engine() : peer.socket();
        SSLSession session = peer.session();
        if (connection != null && session != null) {
            observer.admitted(connection, session, admission);
        }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return current.guard().allIssuers();
    }
}
