package dev.jsse.internal.trust;

import java.security.cert.X509Certificate;
import java.util.List;

/** A certificate and the CAs above it, each verified by the next, up to a topmost anchor. */
record CertificatePath(List<X509Certificate> certificates) {

    X509Certificate first() {
        return certificates.get(0);
    }

    X509Certificate top() {
        return certificates.get(certificates.size() - 1);
    }

    /** Whether there is more to it than the anchor. */
    boolean hasIssuer() {
        return certificates.size() > 1;
    }

    X509Certificate issuer() {
        return certificates.get(1);
    }

    /** The path of the issuer. */
    CertificatePath above() {
        return new CertificatePath(certificates.subList(1, certificates.size()));
    }

    List<X509Certificate> belowTop() {
        return certificates.subList(0, certificates.size() - 1);
    }
}
