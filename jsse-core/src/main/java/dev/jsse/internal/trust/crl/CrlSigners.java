package dev.jsse.internal.trust.crl;

import dev.jsse.internal.material.format.ChainBuilder;
import dev.jsse.internal.trust.path.CaHierarchy;
import dev.jsse.internal.trust.path.CertificatePath;
import dev.jsse.internal.trust.path.Pkix;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the certificates under which the signature of a CRL holds. */
final class CrlSigners {

    private CrlSigners() {}

    static boolean signed(X509Certificate signer, Crl crl) {
        return signer.getSubjectX500Principal().equals(crl.issuer()) && crl.isSignedBy(signer.getPublicKey());
    }

    /** Those in the trust store. */
    static List<X509Certificate> trusted(Crl crl, CaHierarchy hierarchy) {
        return hierarchy.signers(crl.issuer(), crl.keyId(), signer -> signed(signer, crl));
    }

    /** Those above the first certificate of the path. */
    static Stream<X509Certificate> above(Crl crl, CertificatePath path) {
        return path.certificates().stream().skip(1).filter(signer -> signed(signer, crl));
    }

    /**
     * The paths of those that a CA of this path has issued to itself, for a new key or a key for CRLs (RFC 5280, 6.1).
     * They come from the peer or the trust store. A key meets the CRL only once the CA's signature on it is verified.
     */
    static Stream<CertificatePath> selfIssued(Crl crl, CertificatePath path, CaHierarchy hierarchy) {
        List<CertificatePath> keys = new ArrayList<>();
        for (CertificatePath ca = path; ca.hasIssuer(); ca = ca.above()) {
            if (ca.issuer().getSubjectX500Principal().equals(crl.issuer())) {
                keys.add(ca.above());
            }
        }
        int inPath = keys.size();
        List<X509Certificate> candidates = new ArrayList<>(Stream.concat(
                        path.sent().stream(),
                        trusted(crl, hierarchy).stream().filter(anchor -> !hierarchy.isSelfSigned(anchor)))
                .filter(candidate -> candidate.getSubjectX500Principal().equals(crl.issuer())
                        && ChainBuilder.isSelfIssued(candidate)
                        // An end entity that merely has its CA's name is no key of that CA.
                        && (candidate.getBasicConstraints() >= 0 || candidate.getKeyUsage() != null)
                        && path.certificates().indexOf(candidate) <= 0)
                .toList());
        for (int i = 0; i < keys.size(); i++) {
            CertificatePath ca = keys.get(i);
            List<X509Certificate> issued = candidates.stream()
                    .filter(candidate -> Pkix.mayIssue(ca.first()) && Pkix.isSignedBy(candidate, ca.first()))
                    .toList();
            candidates.removeAll(issued);
            issued.forEach(certificate -> keys.add(ca.downTo(certificate)));
        }
        return keys.stream().skip(inPath).filter(key -> signed(key.first(), crl));
    }
}
