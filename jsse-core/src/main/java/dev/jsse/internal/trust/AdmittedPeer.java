package dev.jsse.internal.trust;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;

/**
 * What the acceptance of a peer rests on.
 *
 * @param certificates those by whose dates it is admitted
 * @param answersEnd when the first of its OCSP answers runs out, or {@link Instant#MAX} if no responder was asked
 */
record AdmittedPeer(List<X509Certificate> certificates, Instant answersEnd) {

    AdmittedPeer(List<X509Certificate> certificates) {
        this(certificates, Instant.MAX);
    }
}
