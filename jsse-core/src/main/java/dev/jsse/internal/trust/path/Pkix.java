package dev.jsse.internal.trust.path;

import dev.jsse.internal.Der;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertPathValidator;
import java.security.cert.CertStore;
import java.security.cert.CertificateFactory;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathChecker;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.security.cert.X509Extension;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The JDK's own PKIX code, whichever provider comes first: others read the same parameters differently. */
public final class Pkix {

    private static final String PKIX = "PKIX";
    private static final String SUBJECT_KEY_ID = "2.5.29.14";
    private static final String AUTHORITY_KEY_ID = "2.5.29.35";
    private static final int KEY_CERT_SIGN = 5;
    private static final int CRL_SIGN = 6;

    private Pkix() {}

    public static CertPathValidator validator() throws GeneralSecurityException {
        Provider jdk = Security.getProvider("SUN");
        return jdk == null ? CertPathValidator.getInstance(PKIX) : CertPathValidator.getInstance(PKIX, jdk);
    }

    /** A valid path from the first of the certificates up to the anchor, without the anchor. */
    public static List<X509Certificate> build(List<X509Certificate> sent, X509Certificate anchor, Instant validAt)
            throws GeneralSecurityException {
        X509CertSelector target = new X509CertSelector();
        target.setCertificate(sent.get(0));
        PKIXBuilderParameters parameters = new PKIXBuilderParameters(Set.of(new TrustAnchor(anchor, null)), target);
        parameters.setRevocationEnabled(false);
        parameters.setDate(Date.from(validAt));
        parameters.setMaxPathLength(sent.size());
        parameters.addCertStore(CertStore.getInstance("Collection", new CollectionCertStoreParameters(sent)));
        Provider jdk = Security.getProvider("SUN");
        CertPathBuilder builder =
                jdk == null ? CertPathBuilder.getInstance(PKIX) : CertPathBuilder.getInstance(PKIX, jdk);
        return builder.build(parameters).getCertPath().getCertificates().stream()
                .map(X509Certificate.class::cast)
                .toList();
    }

    /** Validates a path as it stands. Revocation is checked only by a checker that is given. */
    public static void validate(List<X509Certificate> path, X509Certificate anchor, PKIXCertPathChecker... checkers)
            throws GeneralSecurityException {
        validate(path, anchor, Instant.now(), checkers);
    }

    public static void validate(
            List<X509Certificate> path, X509Certificate anchor, Instant validAt, PKIXCertPathChecker... checkers)
            throws GeneralSecurityException {
        PKIXParameters parameters = new PKIXParameters(Set.of(new TrustAnchor(anchor, null)));
        parameters.setDate(Date.from(validAt));
        parameters.setRevocationEnabled(false);
        parameters.setCertPathCheckers(List.of(checkers));
        validator().validate(CertificateFactory.getInstance("X.509").generateCertPath(path), parameters);
    }

    public static boolean isSignedBy(X509Certificate certificate, X509Certificate issuer) {
        try {
            certificate.verify(issuer.getPublicKey());
            return true;
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    /** The subject key identifier in hex, or null if there is none that can be read. */
    public static @Nullable String keyId(X509Certificate certificate) {
        try {
            Der id = Der.extension(certificate, SUBJECT_KEY_ID);
            return id == null ? null : id.hex();
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /** The identifier that a certificate or a CRL gives for its signer's key, in the same form. */
    public static @Nullable String authorityKeyId(X509Extension signed) {
        try {
            Der authority = Der.extension(signed, AUTHORITY_KEY_ID);
            Der id = authority == null ? null : authority.field(0);
            return id == null ? null : id.hex();
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /** Whether both stand for one name and key, as a renewed or a cross-signed certificate does. */
    public static boolean haveSameNameAndKey(X509Certificate one, X509Certificate other) {
        return one.getSubjectX500Principal().equals(other.getSubjectX500Principal())
                && Arrays.equals(
                        one.getPublicKey().getEncoded(), other.getPublicKey().getEncoded());
    }

    /** What the JDK asks of an anchor. */
    public static boolean mayIssue(X509Certificate certificate) {
        return certificate.getVersion() < 3
                || (certificate.getBasicConstraints() >= 0 && allows(certificate, KEY_CERT_SIGN));
    }

    public static boolean maySignCrls(X509Certificate certificate) {
        return allows(certificate, CRL_SIGN);
    }

    /** Whether the key usage extension, if there is one, has this bit. */
    public static boolean allows(X509Certificate certificate, int usage) {
        boolean[] usages = certificate.getKeyUsage();
        return usages == null || (usage < usages.length && usages[usage]);
    }
}
