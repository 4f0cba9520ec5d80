package dev.jsse.internal.trust;

import java.security.cert.X509Certificate;
import java.time.Instant;

/**
 * The terms on which a peer that was admitted earlier is checked again.
 *
 * @param admitting the trust that admitted it
 * @param began when its session began
 * @param asksResponders whether OCSP is used too, which blocks
 */
record Recheck(PeerVerifier admitting, Instant began, boolean asksResponders) {

    /** Now, or the last moment before one of the peer's certificates expired: expiry ends no open connection. */
    Instant validAt(Peer peer) {
        Instant time = Instant.now();
        for (X509Certificate sent : peer.chain()) {
            Instant end = sent.getNotAfter().toInstant();
            if (end.isBefore(time) && (sent.equals(peer.leaf()) || !end.isBefore(began))) {
                time = end;
            }
        }
        return time;
    }
}
