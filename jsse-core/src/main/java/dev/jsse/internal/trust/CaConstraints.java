package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.format.ChainBuilder;
import dev.jsse.internal.trust.path.CertificatePath;
import dev.jsse.internal.trust.path.Pkix;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;

/** Applies the constraints of the trusted CAs in a path. The JDK applies only those of the CAs below its anchor. */
final class CaConstraints {

    private static final String POLICY_CONSTRAINTS = "2.5.29.36";

    private CaConstraints() {}

    /** The dates of the path have been checked. */
    static void check(Peer peer, CertificatePath path, Instant validAt) throws PeerRefusedException {
        checkNames(peer, path);
        checkLength(peer, path);
        checkPolicies(peer, path, validAt);
    }

    /** Whether this is an intermediate CA with a path length. As in the JDK, that of a root does not count. */
    static boolean limitsLength(X509Certificate ca) {
        int length = ca.getBasicConstraints();
        return length >= 0 && length < Integer.MAX_VALUE && !ChainBuilder.isSelfIssued(ca);
    }

    private static void checkNames(Peer peer, CertificatePath path) throws PeerRefusedException {
        List<X509Certificate> certificates = path.certificates();
        for (int i = 1; i < certificates.size(); i++) {
            X509Certificate ca = certificates.get(i);
            for (X509Certificate below : certificates.subList(0, i)) {
                if (!NameConstraints.allow(ca, below, peer)) {
                    List<String> names = Certificates.allNames(below);
                    throw peer.refusal(
                            Reason.INVALID,
                            peer.about(below) + "has a name that the name constraints of " + Certificates.subject(ca)
                                    + " do not allow, in its subject"
                                    + (names.isEmpty() ? "" : " or among " + Text.some(names))
                                    + ". Have it issued for names within them, or by another CA.",
                            null);
                }
            }
        }
    }

    private static void checkLength(Peer peer, CertificatePath path) throws PeerRefusedException {
        List<X509Certificate> certificates = path.certificates();
        int casBelow = 0;
        for (int i = 1; i < certificates.size(); i++) {
            X509Certificate ca = certificates.get(i);
            int allowed = ca.getBasicConstraints();
            if (allowed >= 0 && casBelow > allowed && (i < certificates.size() - 1 || limitsLength(ca))) {
                throw peer.refusal(
                        Reason.INVALID,
                        peer.about(ca) + "has a path length constraint of " + allowed + ", and the number of CAs"
                                + " below it is " + casBelow + ". Have it issued by that CA itself, or by another.",
                        null);
            }
            casBelow += ChainBuilder.isSelfIssued(ca) ? 0 : 1;
        }
    }

    /**
     * Policies count only where a CA requires one. Then, and for a critical extension that the JDK does not know, it
     * validates the whole path, as it would with the root alone.
     */
    private static void checkPolicies(Peer peer, CertificatePath path, Instant validAt) throws PeerRefusedException {
        List<X509Certificate> belowTop = path.belowTop();
        if (belowTop.stream()
                .skip(1)
                .noneMatch(ca ->
                        ca.getExtensionValue(POLICY_CONSTRAINTS) != null || ca.hasUnsupportedCriticalExtension())) {
            return;
        }
        // A CA that expires while a connection is open does not end it.
        Instant time = validAt;
        for (X509Certificate certificate : belowTop) {
            Instant end = certificate.getNotAfter().toInstant();
            time = end.isBefore(time) ? end : time;
        }
        try {
            Pkix.validate(belowTop, path.top(), time);
        } catch (GeneralSecurityException e) {
            throw peer.refusal(
                    Reason.INVALID,
                    "does not meet the constraints of the CAs above it: "
                            + Text.printable(String.valueOf(e.getMessage())) + ".",
                    e);
        }
    }
}
