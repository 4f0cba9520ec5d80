package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.PKIXReason;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.regex.Pattern;

/** Turns a validator's exception into one that says which certificate failed, and why. */
final class ChainRefusals {

    /** The JDK marks a wrong host name by nothing but the text. A miss here changes the message, not the verdict. */
    private static final Pattern WRONG_HOST =
            Pattern.compile("No name matching|No subject alternative|Hostname or IP address|Illegal given domain name");

    private ChainRefusals() {}

    /** The last argument says what the configuration trusts. */
    static PeerRefusedException explain(Peer peer, CertificateException failure, String trusted) {
        if (WRONG_HOST.matcher(String.valueOf(failure.getMessage())).lookingAt()) {
            return wrongHost(peer, failure);
        }
        Instant now = Instant.now();
        for (X509Certificate certificate : peer.chain()) {
            if (!Certificates.isValidAt(certificate, now)
                    && (certificate.equals(peer.leaf()) || !isSelfIssued(certificate))) {
                String state = now.isAfter(certificate.getNotAfter().toInstant()) ? "has expired" : "is not valid yet";
                return peer.refusal(
                        Reason.VALIDITY,
                        peer.about(certificate) + state + ": it " + Certificates.validity(certificate) + ".",
                        failure);
            }
        }
        if (hasNoPath(failure)) {
            X509Certificate top = peer.chain().get(peer.chain().size() - 1);
            return peer.refusal(
                    Reason.UNTRUSTED,
                    "is not trusted: its chain leads to " + Certificates.issuer(top) + ", and " + trusted
                            + ". Trust that CA's certificate, or have the peer send its whole chain.",
                    failure);
        }
        return peer.refusal(
                Reason.INVALID,
                "is not acceptable: " + Text.printable(String.valueOf(failure.getMessage())) + " (" + trusted + ").",
                failure);
    }

    static PeerRefusedException wrongHost(Peer peer, CertificateException failure) {
        return peer.refusal(
                Reason.HOST_NAME,
                "is for " + Text.some(Certificates.allNames(peer.leaf())) + ", not for the host name "
                        + Text.some(peer.hosts()) + ". Connect by a name that it has, or have it issued for this one.",
                failure);
    }

    private static boolean isSelfIssued(X509Certificate certificate) {
        return certificate.getSubjectX500Principal().equals(certificate.getIssuerX500Principal());
    }

    private static boolean hasNoPath(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertPathBuilderException
                    || "No trusted certificate found".equals(cause.getMessage())) {
                return true;
            }
            if (cause instanceof CertPathValidatorException invalid) {
                return invalid.getReason() == PKIXReason.NO_TRUST_ANCHOR
                        || invalid.getReason() == CertPathValidatorException.BasicReason.INVALID_SIGNATURE;
            }
        }
        return false;
    }
}
