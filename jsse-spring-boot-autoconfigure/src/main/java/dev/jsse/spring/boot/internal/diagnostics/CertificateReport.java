package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.internal.Certificates;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import java.util.List;

/** What is public about a certificate. Times are text, so that they read the same with any JSON library. */
public record CertificateReport(
        String subject,
        String issuer,
        List<String> names,
        String serial,
        String notBefore,
        String notAfter,
        String sha256) {

    static CertificateReport of(X509Certificate certificate) {
        try {
            return new CertificateReport(
                    certificate.getSubjectX500Principal().toString(),
                    certificate.getIssuerX500Principal().toString(),
                    Certificates.allNames(certificate),
                    certificate.getSerialNumber().toString(16),
                    certificate.getNotBefore().toInstant().toString(),
                    certificate.getNotAfter().toInstant().toString(),
                    HexFormat.ofDelimiter(":")
                            .withUpperCase()
                            .formatHex(Certificates.sha256(certificate.getEncoded())));
        } catch (CertificateEncodingException e) {
            throw new IllegalStateException("A loaded certificate can be encoded", e);
        }
    }

    static List<CertificateReport> of(List<X509Certificate> certificates) {
        return certificates.stream().map(CertificateReport::of).toList();
    }
}
