package dev.jsse.internal.trust;

import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.function.Supplier;

/** Asks the newest trust manager, for libraries that build a context of their own. */
public final class FollowingTrustManager extends PeerTrustManager {

    private final Supplier<PeerGuard> newest;

    public FollowingTrustManager(Supplier<PeerGuard> newest) {
        this.newest = newest;
    }

    @Override
    void check(Peer peer) throws CertificateException {
        newest.get().check(peer);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return newest.get().allIssuers();
    }
}
