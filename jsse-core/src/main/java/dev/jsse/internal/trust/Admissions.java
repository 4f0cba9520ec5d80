package dev.jsse.internal.trust;

import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The trust manager of one session cache. No trust manager is asked when a session resumes, so this one notes when the
 * first certificate that it has relied on ends. From then on the cache's owner must use another.
 */
public final class Admissions extends PeerTrustManager {

    private static final long NEVER = Long.MAX_VALUE;

    private final PeerGuard guard;
    private final AtomicLong firstEnd = new AtomicLong(NEVER);

    public Admissions(PeerGuard guard) {
        this.guard = guard;
    }

    /** Whether a peer was admitted by a certificate that has since expired. */
    public boolean anyExpired() {
        long end = firstEnd.get();
        return end != NEVER && System.currentTimeMillis() > end;
    }

    @Override
    void check(Peer peer) throws CertificateException {
        long start = System.currentTimeMillis();
        for (X509Certificate certificate : guard.admit(peer)) {
            long end = certificate.getNotAfter().toInstant().toEpochMilli();
            // One that had ended already did not count, as with an anchor, and would end every cache at once.
            if (end >= start && end < firstEnd.get()) {
                firstEnd.accumulateAndGet(end, Math::min);
            }
        }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return guard.getAcceptedIssuers();
    }
}
