package dev.jsse.internal.handshake;

import dev.jsse.PeerRefusedException;
import dev.jsse.internal.identity.KeyChoices;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Reports the peers that it refuses on connections that have no tracker, as where a library builds its own context. */
public final class ReportingTrustManager extends X509ExtendedTrustManager {

    private interface Check {
        void run() throws CertificateException;
    }

    private final X509ExtendedTrustManager manager;
    private final Watcher trackers;

    public ReportingTrustManager(X509ExtendedTrustManager manager, Watcher trackers) {
        this.manager = manager;
        this.trackers = trackers;
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        check(false, null, () -> manager.checkClientTrusted(chain, authType));
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, @Nullable Socket socket)
            throws CertificateException {
        check(false, socket, () -> manager.checkClientTrusted(chain, authType, socket));
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, @Nullable SSLEngine engine)
            throws CertificateException {
        check(false, engine, () -> manager.checkClientTrusted(chain, authType, engine));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        check(true, null, () -> manager.checkServerTrusted(chain, authType));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, @Nullable Socket socket)
            throws CertificateException {
        check(true, socket, () -> manager.checkServerTrusted(chain, authType, socket));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, @Nullable SSLEngine engine)
            throws CertificateException {
        check(true, engine, () -> manager.checkServerTrusted(chain, authType, engine));
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return manager.getAcceptedIssuers();
    }

    private void check(boolean client, @Nullable Object connection, Check check) throws CertificateException {
        try {
            check.run();
        } catch (PeerRefusedException e) {
            if (KeyChoices.observer() == null) {
                trackers.track(new Watch.ForeignConnection(client, Watch.peerAddress(connection)))
                        .failed(e);
            }
            throw e;
        }
    }
}
