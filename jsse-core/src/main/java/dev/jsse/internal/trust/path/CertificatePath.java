package dev.jsse.internal.trust.path;

import java.security.cert.X509Certificate;
import java.util.List;

/** A certificate and the CAs above it, each verified by the next, up to a topmost anchor. */
public record CertificatePath(List<X509Certificate> certificates) {

    public X509Certificate first() {
        return certificates.get(0);
    }

    public X509Certificate top() {
        return certificates.get(certificates.size() - 1);
    }

    /** Whether there is more to it than the anchor. */
    public boolean hasIssuer() {
        return certificates.size() > 1;
    }

    public X509Certificate issuer() {
        return certificates.get(1);
    }

    /** The path of the issuer. */
    public CertificatePath above() {
        return new CertificatePath(certificates.subList(1, certificates.size()));
    }

    public List<X509Certificate> belowTop() {
        return certificates.subList(0, certificates.size() - 1);
    }
}
