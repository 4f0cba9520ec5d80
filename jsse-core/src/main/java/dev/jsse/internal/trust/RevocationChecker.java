package dev.jsse.internal.trust;

import dev.jsse.OcspMode;
import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.ChainBuilder;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.crl.Crl;
import dev.jsse.internal.trust.crl.CrlIndex;
import dev.jsse.internal.trust.crl.DistributionPoint;
import dev.jsse.internal.trust.ocsp.OcspAnswer;
import dev.jsse.internal.trust.ocsp.OcspAnswer.Status;
import dev.jsse.internal.trust.ocsp.OcspClient;
import dev.jsse.internal.trust.path.CaHierarchy;
import dev.jsse.internal.trust.path.CertificatePath;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Judges each certificate of a path by the CRLs and by its responder, either of which can refuse it. From the first
 * certificate that is trusted itself, having neither a CRL nor a responder is only a warning.
 */
final class RevocationChecker {

    private static final String STILL_TRUSTED = " It is in the trust store, so its peers are admitted.";

    private final Setting setting;
    private final OcspMode mode;

    /** Whether a peer's status must be known. Otherwise there are at most the CRLs in the trust stores. */
    private final boolean needsStatus;

    private final CrlIndex crls;
    private final CaHierarchy hierarchy;
    private final OcspClient ocsp;

    /** The intermediate CAs of which a warning has been given. Only anchors are kept, so peers can't make this grow. */
    private final Set<X509Certificate> warned = ConcurrentHashMap.newKeySet();

    RevocationChecker(TrustSettings settings, CrlIndex crls, OcspClient ocsp, CaHierarchy hierarchy) {
        this.setting = settings.setting().child("revocation");
        this.mode = settings.ocsp();
        this.needsStatus = mode != OcspMode.OFF || !settings.crls().isEmpty();
        this.crls = crls;
        this.ocsp = ocsp;
        this.hierarchy = hierarchy;
    }

    /** Warns of each intermediate CA that is revoked, or whose revocation would go unnoticed. */
    void reportIntermediates(List<X509Certificate> configured, Warnings warnings) {
        if (isOff()) {
            return;
        }
        Instant now = Instant.now();
        for (X509Certificate intermediate : configured) {
            CertificatePath upward =
                    new CertificatePath(hierarchy.pathsFrom(intermediate).get(0));
            if (!upward.hasIssuer()) {
                continue;
            }
            CrlIndex.Match match = crls.revocationOf(upward, now);
            Coverage coverage = coverage(upward, now);
            if (match != null) {
                warnings.add(
                        setting,
                        "The trusted certificate " + Certificates.subject(intermediate) + " " + revoked(match)
                                + " Peers that depend on it are refused. Take it out of the trust store.");
            } else if (needsStatus
                    && coverage.gap() != null
                    && !coverage.outOfDate()
                    && (mode == OcspMode.OFF || !OcspClient.hasResponder(intermediate))) {
                warned.add(intermediate);
                warnings.add(
                        setting,
                        unchecked(intermediate, crls.isEmpty() ? "it names no OCSP responder." : coverage.gap()));
            }
        }
    }

    boolean hasCrls() {
        return !crls.isEmpty();
    }

    /** Whether a CRL may revoke one of these, which only a path can settle. */
    boolean mayRevokeAny(List<X509Certificate> certificates) {
        return certificates.stream().anyMatch(crls::hasEntryFor);
    }

    /** The terms are given for the peer of an open connection, whom only a revocation refuses. */
    PeerCheck about(Peer peer, @Nullable Recheck terms) {
        return new PeerCheck(peer, terms);
    }

    /** One peer's checks. However many paths it has, each responder is asked once. */
    final class PeerCheck {

        private final Peer peer;
        private final @Nullable Recheck recheck;
        private final Map<X509Certificate, OcspAnswer> answers = new HashMap<>();

        private PeerCheck(Peer peer, @Nullable Recheck recheck) {
            this.peer = peer;
            this.recheck = recheck;
        }

        /** When the first of the answers so far runs out. The lack of one holds only until it is worth asking again. */
        Instant answersEnd() {
            Instant end = Instant.MAX;
            for (OcspAnswer answer : answers.values()) {
                if (answer.status() != Status.NO_RESPONDER) {
                    end = answer.keepUntil().isBefore(end) ? answer.keepUntil() : end;
                }
            }
            return end;
        }

        void check(CertificatePath whole) throws PeerRefusedException {
            if (isOff()) {
                return;
            }
            Instant now = Instant.now();
            // All CRLs come first: they cost no wait, and a revocation is a truer cause than a missing answer.
            for (CertificatePath path = whole; ; path = path.above()) {
                boolean root = !path.hasIssuer() && ChainBuilder.isSelfIssued(path.first());
                CrlIndex.Match match = root ? null : crls.revocationOf(path, now);
                if (match != null) {
                    throw peer.refusal(Reason.REVOKED, peer.about(path.first()) + revoked(match), null);
                }
                if (!path.hasIssuer()) {
                    break;
                }
            }
            boolean trusted = false;
            for (CertificatePath path = whole; needsStatus && path.hasIssuer(); path = path.above()) {
                X509Certificate certificate = path.first();
                trusted |= certificate.equals(peer.leaf())
                        ? hierarchy.contains(certificate)
                        : hierarchy.containsNameAndKeyOf(certificate);
                if (recheck == null) {
                    checkStatus(path, trusted, now);
                } else if (recheck.asksResponders() && usesOcsp()) {
                    answerUnlessRevoked(path);
                }
            }
        }

        private void checkStatus(CertificatePath path, boolean trusted, Instant now) throws PeerRefusedException {
            X509Certificate certificate = path.first();
            Coverage coverage = coverage(path, now);
            String gap = coverage.gap();
            if (gap != null && (trusted ? coverage.outOfDate() : coverage.hasCrls() || mode == OcspMode.OFF)) {
                throw unknown(certificate, gap, crlFix(), null);
            }
            if (!usesOcsp()) {
                warnOnce(certificate, gap);
                return;
            }
            OcspAnswer answer = answerUnlessRevoked(path);
            if (answer.status() == Status.GOOD || (answer.status() == Status.NO_RESPONDER && gap == null)) {
                return;
            }
            String why = answer.status() == Status.NO_RESPONDER
                    ? "it names no OCSP responder, and no CRL covers it. Add its issuer's CRL to "
                            + setting.child("crls") + "."
                    : responderName() + " gives no usable answer: " + answer.detail() + ".";
            boolean refuses = mode == OcspMode.HARD_FAIL
                    ? !trusted || answer.status() != Status.NO_RESPONDER
                    : mode == OcspMode.SOFT_FAIL && answer.status() == Status.INVALID;
            if (refuses) {
                String fix = answer.status() == Status.NO_RESPONDER
                        ? crlFix()
                        : "Check that its OCSP responder can be reached, and gives a valid answer for it.";
                throw unknown(certificate, why, fix, answer.cause());
            }
            warnOnce(certificate, why);
        }

        private OcspAnswer answerUnlessRevoked(CertificatePath path) throws PeerRefusedException {
            X509Certificate certificate = path.first();
            boolean pooled = recheck != null || (peer.engine() != null && !peer.server());
            OcspAnswer answer =
                    answers.computeIfAbsent(certificate, unused -> ocsp.ask(path, peer.stapleFor(certificate), pooled));
            if (answer.status() == Status.REVOKED) {
                throw peer.refusal(
                        Reason.REVOKED,
                        peer.about(certificate) + "was revoked at " + answer.detail() + ", says " + responderName()
                                + ".",
                        answer.cause());
            }
            return answer;
        }

        private String crlFix() {
            return "Give " + setting.child("crls") + " a current CRL that covers that certificate.";
        }

        private PeerRefusedException unknown(
                X509Certificate certificate, String why, String fix, @Nullable Throwable cause) {
            return peer.refusal(
                    Reason.REVOCATION_UNKNOWN,
                    peer.about(certificate) + "can't be checked for revocation: " + why,
                    new RefusalFix(fix, cause));
        }
    }

    /**
     * @param hasCrls whether a required CRL is meant for the certificate
     * @param outOfDate whether one would count for it, but for its dates
     * @param gap why none covers it, or null if one does
     */
    private record Coverage(
            boolean hasCrls, boolean outOfDate, @Nullable String gap) {}

    private Coverage coverage(CertificatePath path, Instant now) {
        X509Certificate certificate = path.first();
        List<DistributionPoint> points = DistributionPoint.of(certificate);
        List<Crl> meant = crls.meantFor(certificate, points);
        if (meant.isEmpty()) {
            String signers = points.stream()
                    .flatMap(point -> point.signers().stream())
                    .findFirst()
                    .map(signer -> " or from '" + Text.printable(signer) + "'")
                    .orElse("");
            return new Coverage(
                    false,
                    false,
                    setting.child("crls") + " has no CRL from " + Certificates.issuer(certificate) + signers
                            + ". Add that CA's CRL.");
        }
        String gap = crls.gap(path, points, meant, now);
        return new Coverage(
                meant.stream().anyMatch(Crl::isRequired),
                gap != null && crls.anyOutOfDate(path, points, meant, now),
                gap == null
                        ? null
                        : "the CRL of '" + Text.printable(meant.get(0).issuer()) + "' in "
                                + meant.get(0).setting() + " " + gap);
    }

    /** The JVM's own switch can add a refusal, and never takes one away. */
    boolean usesOcsp() {
        return mode != OcspMode.OFF || (needsStatus && "true".equalsIgnoreCase(Security.getProperty("ocsp.enable")));
    }

    private String responderName() {
        return "its OCSP responder (" + (mode == OcspMode.OFF ? "the JVM's ocsp.enable" : setting.child("ocsp")) + ")";
    }

    private boolean isOff() {
        return !needsStatus && crls.isEmpty();
    }

    private static String revoked(CrlIndex.Match match) {
        return "was revoked at " + match.entry().getRevocationDate().toInstant() + ", says the " + match.crl() + " in "
                + match.crl().setting() + ".";
    }

    private void warnOnce(X509Certificate intermediate, @Nullable String why) {
        if (why != null && hierarchy.contains(intermediate) && warned.add(intermediate)) {
            Warnings.logged().add(setting, unchecked(intermediate, why));
        }
    }

    private static String unchecked(X509Certificate intermediate, String why) {
        return "The certificate " + Certificates.subject(intermediate) + " can't be checked for revocation: " + why
                + STILL_TRUSTED;
    }
}
