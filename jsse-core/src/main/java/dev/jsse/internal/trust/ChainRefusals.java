package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Causes;
import dev.jsse.internal.Certificates;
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
import org.jspecify.annotations.Nullable;

/**
 * Turns a validator's exception into one that says which certificate failed, and why. A validator that finds no path
 * does not say what was in the way, so the chain is followed here again. That changes the words, never the verdict.
 */
final class ChainRefusals {

    private ChainRefusals() {}

    /**
     * @param anchors what the validator trusts, as far as it tells
     * @param trusted the same in words
     */
    static PeerRefusedException explain(Peer peer, CertificateException failure, CaHierarchy anchors, String trusted) {
        if (HostRefusals.isAboutHost(failure)) {
            return HostRefusals.explain(peer, failure);
        }
        Instant now = Instant.now();
        if (!Certificates.isValidAt(peer.leaf(), now)) {
            return outOfDate(peer, peer.leaf(), failure);
        }
        List<X509Certificate> path = follow(peer, anchors, now);
        X509Certificate last = path.get(path.size() - 1);
        Optional<X509Certificate> anchor = trustedIssuer(last, anchors);
        if (anchor.isEmpty() && hasNoPath(failure)) {
            return peer.refusal(Reason.UNTRUSTED, "is not trusted: " + deadEnd(peer, last, anchors, trusted), failure);
        }
        for (X509Certificate certificate : path) {
            if (!Certificates.isValidAt(certificate, now) && !ChainBuilder.isSelfIssued(certificate)) {
                return outOfDate(peer, certificate, failure);
            }
        }
        if (Causes.of(failure).anyMatch(CertificateRevokedException.class::isInstance)) {
            return peer.refusal(Reason.REVOKED, "was revoked, or its CA was: " + words(failure) + ".", failure);
        }
        if (anchor.isPresent() && hasNoPath(failure)) {
            return peer.refusal(Reason.INVALID, obstacle(peer, path, anchor.get(), failure), failure);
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

    /** From the leaf up through what the peer sent, until a trusted CA or nobody has signed the last. */
    private static List<X509Certificate> follow(Peer peer, CaHierarchy anchors, Instant now) {
        List<X509Certificate> path = new ArrayList<>();
        Optional<X509Certificate> next = Optional.of(peer.leaf());
        while (next.isPresent()) {
            X509Certificate last = next.get();
            path.add(last);
            next = trustedIssuer(last, anchors).isPresent()
                    ? Optional.empty()
                    : sentIssuers(peer, last)
                            .filter(sent -> !path.contains(sent))
                            .sorted(Comparator.comparing(sent -> !Certificates.isValidAt(sent, now)))
                            .findFirst()
                            .filter(sent -> Pkix.isSignedBy(last, sent));
        }
        return path;
    }

    private static Stream<X509Certificate> sentIssuers(Peer peer, X509Certificate certificate) {
        return peer.chain().stream()
                .filter(sent -> !sent.equals(certificate)
                        && sent.getSubjectX500Principal().equals(certificate.getIssuerX500Principal()));
    }

    private static Optional<X509Certificate> trustedIssuer(X509Certificate certificate, CaHierarchy anchors) {
        return anchors.named(certificate.getIssuerX500Principal()).stream()
                .filter(anchor -> Pkix.isSignedBy(certificate, anchor))
                .findFirst();
    }

    private static String deadEnd(Peer peer, X509Certificate last, CaHierarchy anchors, String trusted) {
        String issuer = Certificates.issuer(last);
        boolean selfSigned = ChainBuilder.isSelfIssued(last) && Pkix.isSignedBy(last, last);
        if (!anchors.named(last.getIssuerX500Principal()).isEmpty()) {
            return "the trusted certificate " + issuer + " has the same name as the one that its chain leads to, but a"
                    + " different key. If that was made anew, trust the new one, or have the peer's issued under the"
                    + " old key.";
        }
        if (selfSigned && last.equals(peer.leaf())) {
            return "it is self-signed, and " + trusted
                    + ". Trust this very certificate, or have a trusted CA issue one.";
        }
        if (!selfSigned && sentIssuers(peer, last).anyMatch(sent -> !Pkix.isSignedBy(last, sent))) {
            return "the " + issuer + " that it sends along has a different key than the one that signed "
                    + Certificates.subject(last) + ". Have the peer send the right certificate of that CA.";
        }
        return "its chain leads to " + issuer + ", and " + trusted + ". Trust that CA's certificate"
                + (selfSigned ? "." : ", or have the peer send its whole chain.");
    }

    /** The chain does lead to a trusted CA, so something on the way is at fault. */
    private static String obstacle(
            Peer peer, List<X509Certificate> path, X509Certificate anchor, CertificateException failure) {
        try {
            Pkix.validate(path, anchor);
            return "leads to the trusted " + Certificates.subject(anchor) + ", but is not acceptable: " + words(failure)
                    + ".";
        } catch (GeneralSecurityException e) {
            int index = e instanceof CertPathValidatorException invalid ? invalid.getIndex() : 0;
            return peer.about(path.get(Math.max(index, 0))) + "is not acceptable: " + words(e) + ".";
        }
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
