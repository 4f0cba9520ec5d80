package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.trust.ocsp.OcspAnswer;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * The trust manager of one session cache. No trust manager is asked when a session resumes, so this one notes when the
 * first certificate or OCSP answer that it has relied on ends. From then on the cache's owner must use another. It also
 * checks the peers of that cache's open connections against newer trust.
 */
public final class SessionTrustManager extends PeerTrustManager {

    private final PeerVerifier guard;
    private final AtomicReference<@Nullable Instant> certificatesEnd = new AtomicReference<>();
    private final AtomicReference<@Nullable Instant> answersEnd = new AtomicReference<>();
    private final AtomicReference<@Nullable Instant> ocspDue = new AtomicReference<>();

    /** Set before the first connection is made. */
    private CurrentTrust current;

    public SessionTrustManager(PeerVerifier guard) {
        this.guard = guard;
        this.current = new CurrentTrust(guard);
    }

    /** Makes this aware of the reloads of its context. */
    public SessionTrustManager following(CurrentTrust trust) {
        current = trust;
        return this;
    }

    /** The trust that admits this cache's peers. */
    public PeerVerifier guard() {
        return guard;
    }

    /** The trust that the context has now. */
    public PeerVerifier newest() {
        return current.guard();
    }

    /** Whether a peer was admitted by a certificate that has since expired. */
    public boolean anyCertificateExpired() {
        return isPast(certificatesEnd.get());
    }

    /** Whether a peer was admitted by a certificate or an OCSP answer that has since expired. */
    public boolean anyExpired() {
        return anyCertificateExpired() || isPast(answersEnd.get());
    }

    /** When the first OCSP answer runs out, or null if no responder was asked. */
    public @Nullable Instant answersEnd() {
        return answersEnd.get();
    }

    /** When a responder must first be asked again about an open connection, or null if none was asked. */
    public @Nullable Instant ocspDue() {
        return ocspDue.get();
    }

    @Override
    void check(Peer peer) throws CertificateException {
        Instant start = Instant.now();
        AdmittedPeer admission = guard.admit(peer);
        PeerVerifier newest = newest();
        if (!newest.equals(guard)) {
            // A slow handshake, or a renegotiation, still runs on the context that its connection began with.
            newest.recheck(peer, new Recheck(guard, start, false));
        }
        for (X509Certificate certificate : admission.certificates()) {
            Instant end = certificate.getNotAfter().toInstant();
            // One that had ended already did not count, as with an anchor, and would end every cache at once.
            if (!end.isBefore(start)) {
                lower(certificatesEnd, end);
            }
        }
        if (!admission.answersEnd().equals(Instant.MAX)) {
            lower(answersEnd, admission.answersEnd());
            lower(ocspDue, nextQuestion(admission.answersEnd()));
        }
    }

    /**
     * Throws if the trust in the peer of an open connection has been withdrawn.
     *
     * @param asksResponders whether to use OCSP too, which blocks
     * @return when to ask the responders next
     */
    public Instant recheck(PeerVerifier newest, SSLSession session, boolean peerIsServer, boolean asksResponders)
            throws PeerRefusedException {
        List<X509Certificate> sent;
        try {
            sent = ReparsingTrustManager.reparse(List.of(session.getPeerCertificates()));
        } catch (CertificateException e) {
            throw new PeerRefusedException(Reason.INVALID, "The peer's certificates can't be read any more.", e);
        } catch (SSLPeerUnverifiedException e) {
            // No trust admitted this peer, though a renegotiation may yet.
            return nextQuestion(Instant.MAX);
        }
        Peer peer = new Peer(sent, "UNKNOWN", peerIsServer, null, null);
        Instant began = Instant.ofEpochMilli(session.getCreationTime());
        return nextQuestion(newest.recheck(peer, new Recheck(guard, began, asksResponders)));
    }

    /** An answer with no next update runs out at once, and must not make an open connection ask without a pause. */
    private static Instant nextQuestion(Instant answersEnd) {
        Instant now = Instant.now();
        return answersEnd.isAfter(now) && !answersEnd.equals(Instant.MAX) ? answersEnd : now.plus(OcspAnswer.RETRY);
    }

    private static void lower(AtomicReference<@Nullable Instant> earliest, Instant time) {
        earliest.updateAndGet(known -> known == null || time.isBefore(known) ? time : known);
    }

    private static boolean isPast(@Nullable Instant time) {
        return time != null && Instant.now().isAfter(time);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return guard.getAcceptedIssuers();
    }
}
