package dev.jsse.internal.trust;

import dev.jsse.internal.Certificates;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;

/** Applies a trusted certificate's name constraints, which the JDK does only for a CA below the anchor. */
final class NameConstraints {

    private static final String EXTENSION = "2.5.29.30";
    private static final String COMMON_NAME = "550403";
    private static final int DNS_NAME = 2;

    private NameConstraints() {}

    static boolean areIn(X509Certificate ca) {
        return ca.getExtensionValue(EXTENSION) != null;
    }

    /** Whether the CA may vouch for a certificate in this peer's path. Constraints that can't be read allow nothing. */
    static boolean allow(X509Certificate ca, X509Certificate certificate, Peer peer) {
        boolean leaf = certificate.equals(peer.leaf());
        try {
            Der constraints = Der.extension(ca, EXTENSION);
            if (constraints == null || (!leaf && Pkix.isSelfIssued(certificate))) {
                return true;
            }
            // Where there is no DNS name the JDK takes the common name for one, even a CA's or a person's.
            boolean namesHost = !Certificates.dnsNames(certificate).isEmpty()
                    || (leaf && (peer.server() || hasDottedCommonName(certificate)));
            X509CertSelector selector = new X509CertSelector();
            selector.setNameConstraints((namesHost ? constraints : withoutDns(constraints)).encoded());
            return selector.match(certificate);
        } catch (IOException | IllegalArgumentException e) {
            return false;
        }
    }

    private static boolean hasDottedCommonName(X509Certificate certificate) {
        return Der.read(certificate.getSubjectX500Principal().getEncoded()).children().stream()
                .flatMap(part -> part.children().stream())
                .filter(attribute -> attribute.child(0).hex().equals(COMMON_NAME))
                .anyMatch(name -> new String(name.child(1).content(), StandardCharsets.ISO_8859_1).contains("."));
    }

    private static Der withoutDns(Der constraints) {
        List<Der> kept = new ArrayList<>();
        for (Der subtrees : constraints.children()) {
            List<Der> others = subtrees.children().stream()
                    .filter(subtree -> !subtree.child(0).is(DNS_NAME))
                    .toList();
            if (!others.isEmpty()) {
                kept.add(Der.of(subtrees.tag(), others));
            }
        }
        return Der.of(Der.SEQUENCE, kept);
    }
}
