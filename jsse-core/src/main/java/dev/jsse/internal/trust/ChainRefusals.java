package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Causes;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.format.ChainBuilder;
import dev.jsse.internal.trust.path.CaHierarchy;
import dev.jsse.internal.trust.path.Pkix;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateRevokedException;
import java.security.cert.PKIXReason;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * Turns a validator's exception into one that says which certificate failed, and why. A validator that finds no path
 * does not say what was in the way, so the chain is followed here again. That changes the words, never the verdict.
 */
final class ChainRefusals {

    private static final String JVM_CHECK = "com.sun.net.ssl.checkRevocation";

    private ChainRefusals() {}

    /**
     * @param anchors what the validator trusts, as far as it tells
     * @param trusted the same in words
     * @param trust the setting that decides it
     */
    static PeerRefusedException explain(
            Peer peer, CertificateException failure, CaHierarchy anchors, String trusted, Setting trust) {
        if (HostRefusals.isAboutHost(failure)) {
            return HostRefusals.explain(peer, failure);
        }
        Instant now = Instant.now();
        if (!Certificates.isValidAt(peer.leaf(), now)) {
            return outOfDate(peer, peer.leaf(), failure);
        }
        // Anyone can send a long chain, so most of it is verified only if its names lead to a trusted CA.
        List<X509Certificate> path = follow(peer, anchors, now, 1);
        Optional<X509Certificate> anchor = trustedIssuer(last(path), anchors);
        if (anchor.isPresent() && path.size() > 2) {
            path = follow(peer, anchors, now, path.size());
            anchor = trustedIssuer(last(path), anchors);
        }
        if (anchor.isEmpty() && hasNoPath(failure)) {
            return deadEnd(peer, last(path), anchors, trusted, trust, failure);
        }
        for (X509Certificate certificate : path) {
            if (!Certificates.isValidAt(certificate, now) && !ChainBuilder.isSelfIssued(certificate)) {
                return outOfDate(peer, certificate, failure);
            }
        }
        if (Causes.of(failure).anyMatch(CertificateRevokedException.class::isInstance)) {
            return peer.refusal(Reason.REVOKED, "was revoked, or its CA was: " + words(failure) + ".", failure);
        }
        if (Causes.of(failure).anyMatch(ChainRefusals::isUnknownStatus)) {
            return unknownStatus(peer, failure);
        }
        if (anchor.isPresent() && hasNoPath(failure)) {
            return obstacle(peer, path, anchor.get(), failure);
        }
        return peer.refusal(Reason.INVALID, "is not acceptable: " + words(failure) + " (" + trusted + ").", failure);
    }

    static PeerRefusedException outOfDate(Peer peer, X509Certificate certificate, @Nullable Throwable cause) {
        boolean expired = Instant.now().isAfter(certificate.getNotAfter().toInstant());
        return peer.refusal(
                Reason.VALIDITY,
                peer.about(certificate) + (expired ? "has expired" : "is not valid yet") + ": it "
                        + Certificates.validity(certificate) + ".",
                cause);
    }

    private static X509Certificate last(List<X509Certificate> path) {
        return path.get(path.size() - 1);
    }

    /**
     * From the leaf up through what the peer sent, until a trusted CA or nobody has signed the last.
     *
     * @param signatures how many to verify, after which names alone lead on
     */
    private static List<X509Certificate> follow(Peer peer, CaHierarchy anchors, Instant now, int signatures) {
        List<X509Certificate> path = new ArrayList<>();
        Optional<X509Certificate> next = Optional.of(peer.leaf());
        while (next.isPresent()) {
            X509Certificate last = next.get();
            path.add(last);
            next = sentIssuers(peer, last)
                    .filter(sent -> !path.contains(sent))
                    .min(Comparator.comparing((X509Certificate sent) -> !anchors.containsNameAndKeyOf(sent))
                            .thenComparing(sent -> !Certificates.isValidAt(sent, now)))
                    .filter(sent -> !anchors.containsNameAndKeyOf(sent)
                            && (path.size() > signatures || Pkix.isSignedBy(last, sent)));
        }
        return path;
    }

    private static Stream<X509Certificate> sentIssuers(Peer peer, X509Certificate certificate) {
        return peer.chain().stream()
                .filter(sent -> !sent.equals(certificate)
                        && sent.getSubjectX500Principal().equals(certificate.getIssuerX500Principal()));
    }

    /** Anyone can name an issuer, so of several CAs with that name only those are tried that the JDK has tried. */
    private static Optional<X509Certificate> trustedIssuer(X509Certificate certificate, CaHierarchy anchors) {
        X500Principal name = certificate.getIssuerX500Principal();
        return anchors.named(name, anchors.named(name).size() > 1 ? Pkix.authorityKeyId(certificate) : null).stream()
                .filter(anchor -> Pkix.isSignedBy(certificate, anchor))
                .findFirst();
    }

    private static PeerRefusedException deadEnd(
            Peer peer, X509Certificate last, CaHierarchy anchors, String trusted, Setting trust, Throwable failure) {
        String issuer = Certificates.issuer(last);
        if (!anchors.named(last.getIssuerX500Principal()).isEmpty()) {
            return peer.untrusted(
                    "the trusted certificate " + issuer + " has the same name as the one that its chain leads to, but"
                            + " a different key.",
                    "If that was made anew, add the new one to " + trust
                            + ", or have the peer's issued under the old key.",
                    failure);
        }
        boolean selfSigned = ChainBuilder.isSelfIssued(last) && Pkix.isSignedBy(last, last);
        if (selfSigned && last.equals(peer.leaf())) {
            return peer.untrusted(
                    "it is self-signed, and " + trusted + ".",
                    "If this peer is to be trusted, add this very certificate to " + trust
                            + ", or have a trusted CA issue one.",
                    failure);
        }
        if (!selfSigned && sentIssuers(peer, last).anyMatch(sent -> !Pkix.isSignedBy(last, sent))) {
            return peer.untrusted(
                    "the " + issuer + " that it sends along has a different key than the one that signed "
                            + Certificates.subject(last) + ".",
                    "Have the peer send the right certificate of that CA.",
                    failure);
        }
        return peer.untrusted(
                "its chain leads to " + issuer + ", and " + trusted + ".",
                "If this peer is to be trusted, add its CA to " + trust
                        + (selfSigned ? "." : ", or have the peer send its whole chain."),
                failure);
    }

    /** The chain does lead to a trusted CA, so something on the way is at fault. */
    private static PeerRefusedException obstacle(
            Peer peer, List<X509Certificate> path, X509Certificate anchor, CertificateException failure) {
        String why;
        try {
            Pkix.validate(path, anchor);
            // The JDK's path builder, and its check by OCSP alone, don't say that revocation was in the way.
            if (Boolean.getBoolean(JVM_CHECK)) {
                return unknownStatus(peer, failure);
            }
            why = "leads to the trusted " + Certificates.subject(anchor) + ", but is not acceptable: " + words(failure);
        } catch (GeneralSecurityException e) {
            int index = e instanceof CertPathValidatorException invalid ? invalid.getIndex() : 0;
            why = peer.about(path.get(Math.max(index, 0))) + "is not acceptable: " + words(e);
        }
        return peer.refusal(Reason.INVALID, why + ".", failure);
    }

    private static boolean isUnknownStatus(Throwable cause) {
        return cause instanceof CertPathValidatorException invalid
                && invalid.getReason() == CertPathValidatorException.BasicReason.UNDETERMINED_REVOCATION_STATUS;
    }

    /** The validator has checked revocation by itself, for the JVM's property or because it was built that way. */
    private static PeerRefusedException unknownStatus(Peer peer, CertificateException failure) {
        boolean jvm = Boolean.getBoolean(JVM_CHECK);
        String checker = jvm
                ? "the system property " + JVM_CHECK + " turns on the JVM's own check, which does not see the"
                        + " context's CRLs and"
                : "the trust manager's own check";
        String fix = jvm
                ? "Remove that property and use the context's revocation settings, or give the JVM's check a source"
                        + " with ocsp.enable or com.sun.security.enableCRLDP."
                : "Give that trust manager a source of revocation status for this certificate.";
        return peer.refusal(
                Reason.REVOCATION_UNKNOWN,
                "can't be checked for revocation: " + checker + " found no status (" + words(failure) + ").",
                new RefusalFix(fix, failure));
    }

    private static boolean hasNoPath(Throwable failure) {
        return Causes.of(failure)
                .anyMatch(cause -> cause instanceof CertPathBuilderException
                        || "No trusted certificate found".equals(cause.getMessage())
                        || (cause instanceof CertPathValidatorException invalid && isBreak(invalid)));
    }

    /** Bouncy Castle gives no reason. */
    private static boolean isBreak(CertPathValidatorException failure) {
        return failure.getReason() == PKIXReason.NO_TRUST_ANCHOR
                || failure.getReason() == CertPathValidatorException.BasicReason.INVALID_SIGNATURE
                || failure.getReason() == CertPathValidatorException.BasicReason.UNSPECIFIED;
    }

    private static String words(Throwable failure) {
        return Text.printable(String.valueOf(failure.getMessage()));
    }
}
