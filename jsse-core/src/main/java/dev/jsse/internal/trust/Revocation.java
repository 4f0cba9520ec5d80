package dev.jsse.internal.trust;

import dev.jsse.OcspMode;
import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertStore;
import java.security.cert.CertificateFactory;
import java.security.cert.CertificateRevokedException;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXParameters;
import java.security.cert.PKIXRevocationChecker;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import javax.net.ssl.ExtendedSSLSession;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * Asks the JDK's PKIX checker about one certificate at a time. Lists and responders are asked apart, so that either can
 * refuse: left to itself the checker stops at the first answer, and downloads any list that it lacks.
 */
final class Revocation {

    private static final String NO_RESPONDER = "Certificate does not specify OCSP responder";

    /** The extension "issuing distribution point". */
    private static final String LIMITED_SCOPE = "2.5.29.28";

    private final IdentityHashMap<X509CRL, Set<PublicKey>> acceptedSigners = new IdentityHashMap<>();
    private final Setting setting;
    private final Map<X500Principal, List<X509CRL>> crlsByIssuer;
    private final OcspMode ocsp;

    Revocation(Setting setting, List<X509CRL> crls, OcspMode ocsp) {
        this.setting = setting;
        this.crlsByIssuer = crls.stream().collect(Collectors.groupingBy(X509CRL::getIssuerX500Principal));
        this.ocsp = ocsp;
        crls.forEach(crl -> acceptedSigners.put(crl, ConcurrentHashMap.newKeySet()));
    }

    /** A list that never runs out could be any age, and the JDK does not use one. */
    static boolean isCurrent(X509CRL crl, Instant now) {
        return crl.getNextUpdate() != null && !now.isAfter(crl.getNextUpdate().toInstant());
    }

    static String staleness(X509CRL crl) {
        return crl.getNextUpdate() == null
                ? "has no date for its next update"
                : "has been stale since " + crl.getNextUpdate().toInstant();
    }

    void check(Peer peer, X509Certificate certificate, X509Certificate issuer) throws PeerRefusedException {
        List<X509CRL> crls = crlsByIssuer.get(certificate.getIssuerX500Principal());
        if (crls != null) {
            checkLists(peer, certificate, issuer, crls);
        } else if (!crlsByIssuer.isEmpty() && ocsp == OcspMode.OFF) {
            throw unknown(
                    peer,
                    certificate,
                    setting.child("crls") + " has no CRL from " + Certificates.issuer(certificate)
                            + ". Add that CA's list.",
                    null);
        }
        if (ocsp != OcspMode.OFF) {
            askResponder(peer, certificate, issuer, crls != null);
        }
    }

    private void checkLists(Peer peer, X509Certificate certificate, X509Certificate issuer, List<X509CRL> crls)
            throws PeerRefusedException {
        Instant now = Instant.now();
        List<X509CRL> current = crls.stream().filter(crl -> isCurrent(crl, now)).toList();
        String source = "the CRL of " + Certificates.issuer(certificate) + " in " + setting.child("crls");
        if (current.isEmpty()) {
            throw unknown(peer, certificate, source + " " + staleness(crls.get(0)) + ". Fetch a current one.", null);
        }
        // One by one, or the checker would stop at the first list, and miss what only a newer one names.
        boolean covered = false;
        GeneralSecurityException failure = null;
        for (X509CRL crl : current) {
            try {
                checkList(certificate, issuer, crl);
                covered = true;
            } catch (GeneralSecurityException e) {
                if (e.getCause() instanceof CertificateRevokedException) {
                    throw refusal(peer, certificate, source, e);
                }
                failure = e;
            }
        }
        if (!covered) {
            throw refusal(peer, certificate, source, Objects.requireNonNull(failure));
        }
    }

    /**
     * The checker hashes a whole list at each call, which takes milliseconds for a long one. Once it has accepted a
     * list that covers all of a CA's certificates, a look-up is enough for any that the list does not name.
     */
    private void checkList(X509Certificate certificate, X509Certificate issuer, X509CRL crl)
            throws GeneralSecurityException {
        Set<PublicKey> signers = Objects.requireNonNull(acceptedSigners.get(crl));
        if (signers.contains(issuer.getPublicKey()) && crl.getRevokedCertificate(certificate) == null) {
            return;
        }
        // With no checker of ours in the parameters, the JDK keeps to the lists that it is given.
        PKIXParameters parameters = parameters(issuer);
        parameters.addCertStore(CertStore.getInstance("Collection", new CollectionCertStoreParameters(List.of(crl))));
        validate(certificate, parameters);
        if (crl.getExtensionValue(LIMITED_SCOPE) == null) {
            signers.add(issuer.getPublicKey());
        }
    }

    private void askResponder(Peer peer, X509Certificate certificate, X509Certificate issuer, boolean listed)
            throws PeerRefusedException {
        try {
            PKIXRevocationChecker checker = (PKIXRevocationChecker)
                    CertPathValidator.getInstance("PKIX").getRevocationChecker();
            checker.setOptions(
                    ocsp == OcspMode.SOFT_FAIL
                            ? Set.of(PKIXRevocationChecker.Option.NO_FALLBACK, PKIXRevocationChecker.Option.SOFT_FAIL)
                            : Set.of(PKIXRevocationChecker.Option.NO_FALLBACK));
            checker.setOcspResponses(stapled(peer, certificate));
            PKIXParameters parameters = parameters(issuer);
            parameters.addCertPathChecker(checker);
            validate(certificate, parameters);
        } catch (GeneralSecurityException e) {
            boolean excused = NO_RESPONDER.equals(e.getMessage()) && (listed || ocsp == OcspMode.SOFT_FAIL);
            if (!excused) {
                throw refusal(peer, certificate, "its OCSP responder (" + setting.child("ocsp") + ")", e);
            }
        }
    }

    /** The answer that a server sent along for this certificate. The JDK verifies it as it would a fetched one. */
    private static Map<X509Certificate, byte[]> stapled(Peer peer, X509Certificate certificate) {
        List<byte[]> responses = peer.server() && peer.session() instanceof ExtendedSSLSession session
                ? session.getStatusResponses()
                : List.of();
        int index = peer.chain().indexOf(certificate);
        return index >= 0 && index < responses.size() && responses.get(index).length > 0
                ? Map.of(certificate, responses.get(index))
                : Map.of();
    }

    private static PKIXParameters parameters(X509Certificate issuer) throws GeneralSecurityException {
        return new PKIXParameters(Set.of(new TrustAnchor(issuer, null)));
    }

    private static void validate(X509Certificate certificate, PKIXParameters parameters)
            throws GeneralSecurityException {
        CertPathValidator.getInstance("PKIX")
                .validate(CertificateFactory.getInstance("X.509").generateCertPath(List.of(certificate)), parameters);
    }

    private static PeerRefusedException refusal(
            Peer peer, X509Certificate certificate, String source, GeneralSecurityException failure) {
        if (failure instanceof CertPathValidatorException
                && failure.getCause() instanceof CertificateRevokedException revoked) {
            return peer.refusal(
                    Reason.REVOKED,
                    peer.about(certificate) + "was revoked at "
                            + revoked.getRevocationDate().toInstant() + ", says " + source + ".",
                    failure);
        }
        return unknown(
                peer,
                certificate,
                source + " gives no usable answer: " + Text.printable(String.valueOf(failure.getMessage())) + ".",
                failure);
    }

    private static PeerRefusedException unknown(
            Peer peer, X509Certificate certificate, String why, @Nullable Throwable cause) {
        return peer.refusal(
                Reason.REVOCATION_UNKNOWN, peer.about(certificate) + "can't be checked for revocation: " + why, cause);
    }
}
