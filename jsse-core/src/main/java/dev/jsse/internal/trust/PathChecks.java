package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.TrustSettings;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathBuilderResult;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CRL;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/**
 * Checks pins and revocation. A peer can send any certificates it likes beside its own, so both work on a path that
 * the JDK has built and validated from the leaf to an anchor.
 */
final class PathChecks {

    private final TrustSettings settings;
    private final Map<X500Principal, List<X509Certificate>> anchorsBySubject;
    private final Revocation revocation;

    PathChecks(TrustSettings settings, List<X509Certificate> anchors, List<X509CRL> crls) {
        this.settings = settings;
        this.anchorsBySubject =
                anchors.stream().collect(Collectors.groupingBy(X509Certificate::getSubjectX500Principal));
        this.revocation = new Revocation(settings.setting().child("revocation"), crls, settings.ocsp());
    }

    void check(Peer peer) throws PeerRefusedException {
        List<X509Certificate> path = validatedPath(peer);
        if (!settings.pins().isEmpty()) {
            List<String> pins = path.stream().map(PathChecks::pin).toList();
            if (Collections.disjoint(pins, settings.pins())) {
                throw peer.refusal(
                        Reason.PIN,
                        "has no pinned key in its path. From leaf to CA the path has " + Text.some(pins) + ", and "
                                + settings.setting().child("pins") + " lists " + Text.some(settings.pins()) + ".",
                        null);
            }
        }
        for (int i = 0; i + 1 < path.size(); i++) {
            revocation.check(peer, path.get(i), path.get(i + 1));
        }
    }

    /** From the leaf to the anchor, with both. */
    private List<X509Certificate> validatedPath(Peer peer) throws PeerRefusedException {
        if (anchorsNamed(peer.leaf().getSubjectX500Principal()).contains(peer.leaf())) {
            return List.of(peer.leaf());
        }
        Set<TrustAnchor> anchors = peer.chain().stream()
                .map(X509Certificate::getIssuerX500Principal)
                .distinct()
                .flatMap(issuer -> anchorsNamed(issuer).stream())
                .map(anchor -> new TrustAnchor(anchor, null))
                .collect(Collectors.toSet());
        X509CertSelector target = new X509CertSelector();
        target.setCertificate(peer.leaf());
        try {
            PKIXBuilderParameters parameters = new PKIXBuilderParameters(anchors, target);
            parameters.setRevocationEnabled(false);
            parameters.setMaxPathLength(peer.chain().size());
            parameters.addCertStore(
                    CertStore.getInstance("Collection", new CollectionCertStoreParameters(peer.chain())));
            PKIXCertPathBuilderResult built = (PKIXCertPathBuilderResult)
                    CertPathBuilder.getInstance("PKIX").build(parameters);
            return Stream.concat(
                            built.getCertPath().getCertificates().stream().map(X509Certificate.class::cast),
                            Stream.of(built.getTrustAnchor().getTrustedCert()))
                    .toList();
        } catch (GeneralSecurityException e) {
            throw peer.refusal(
                    Reason.UNTRUSTED, "has no valid path to a trusted CA on which to check pins and revocation.", e);
        }
    }

    private List<X509Certificate> anchorsNamed(X500Principal subject) {
        return anchorsBySubject.getOrDefault(subject, List.of());
    }

    private static String pin(X509Certificate certificate) {
        return "sha256/"
                + Base64.getEncoder()
                        .encodeToString(
                                Certificates.sha256(certificate.getPublicKey().getEncoded()));
    }
}
