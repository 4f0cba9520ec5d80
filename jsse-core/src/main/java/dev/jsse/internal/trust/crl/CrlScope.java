package dev.jsse.internal.trust.crl;

import dev.jsse.internal.Der;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import javax.security.auth.x500.X500Principal;

/**
 * The certificates and reasons that a CRL speaks for: its issuing distribution point (RFC 5280, 5.2.5).
 *
 * @param names the distribution point that it is limited to, if any
 * @param indirect whether it may list other CAs' certificates too
 */
record CrlScope(Set<Object> names, boolean leaves, boolean cas, int reasons, boolean indirect) {

    static final String EXTENSION = "2.5.29.28";
    static final CrlScope WHOLE = new CrlScope(Set.of(), true, true, DistributionPoint.ALL_REASONS, false);

    static CrlScope of(X509CRL crl) {
        Der point = Der.extension(crl, EXTENSION);
        if (point == null) {
            return WHOLE;
        }
        Der name = point.field(0);
        boolean onlyAttributes = isSet(point, 5);
        return new CrlScope(
                name == null ? Set.of() : DistributionPoint.names(name, crl.getIssuerX500Principal()),
                !onlyAttributes && !isSet(point, 2),
                !onlyAttributes && !isSet(point, 1),
                DistributionPoint.reasons(point.field(3)),
                isSet(point, 4));
    }

    /** The reasons for which a CRL of this scope and signer would name the certificate. */
    int reasonsFor(X509Certificate certificate, List<DistributionPoint> points, X500Principal signer) {
        if (!(certificate.getBasicConstraints() >= 0 ? cas : leaves)) {
            return 0;
        }
        int covered = 0;
        for (DistributionPoint point : points) {
            boolean signs = point.signers().isEmpty()
                    ? signer.equals(certificate.getIssuerX500Principal())
                    : indirect && point.signers().contains(signer);
            if (signs && (names.isEmpty() || !Collections.disjoint(names, point.names()))) {
                covered |= reasons & point.reasons();
            }
        }
        return covered;
    }

    boolean includes(CrlScope other) {
        return (names.isEmpty() || (!other.names.isEmpty() && names.containsAll(other.names)))
                && (leaves || !other.leaves)
                && (cas || !other.cas)
                && (other.reasons & ~reasons) == 0
                && (indirect || !other.indirect);
    }

    private static boolean isSet(Der point, int field) {
        Der flag = point.field(field);
        return flag != null && flag.integer().signum() != 0;
    }
}
