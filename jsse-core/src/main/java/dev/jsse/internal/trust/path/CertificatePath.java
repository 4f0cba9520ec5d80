package dev.jsse.internal.trust.path;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;

/**
 * A certificate and the CAs above it, each verified by the next, up to a topmost anchor.
 *
 * @param sent all that the peer sent, unverified, among which may be the certificate of a key that signs CRLs
 */
public record CertificatePath(List<X509Certificate> certificates, List<X509Certificate> sent) {

    public CertificatePath(List<X509Certificate> certificates) {
        this(certificates, List.of());
    }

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
        return new CertificatePath(certificates.subList(1, certificates.size()), sent);
    }

    /** The path of a certificate that the first of this one has issued. */
    public CertificatePath downTo(X509Certificate issued) {
        return new CertificatePath(
                Stream.concat(Stream.of(issued), certificates.stream()).toList(), sent);
    }

    public List<X509Certificate> belowTop() {
        return certificates.subList(0, certificates.size() - 1);
    }
}
