package dev.jsse.internal.identity;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.List;

/** The side for which a certificate is presented. */
public enum KeyPurpose {
    SERVER("1.3.6.1.5.5.7.3.1"),
    CLIENT("1.3.6.1.5.5.7.3.2");

    private static final String ANY = "2.5.29.37.0";

    private final String id;

    KeyPurpose(String id) {
        this.id = id;
    }

    /** Whether the certificate's extended key usage, if it has one, allows this. */
    public boolean isAllowedBy(X509Certificate certificate) {
        try {
            List<String> usages = certificate.getExtendedKeyUsage();
            return usages == null || usages.contains(id) || usages.contains(ANY);
        } catch (CertificateParsingException e) {
            return false;
        }
    }
}
