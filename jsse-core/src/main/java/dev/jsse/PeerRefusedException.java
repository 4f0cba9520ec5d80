package dev.jsse;

import java.security.cert.CertificateException;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** Why a peer's certificate was refused. It is the cause of the handshake's {@link SSLHandshakeException}. */
public final class PeerRefusedException extends CertificateException {

    private static final long serialVersionUID = 1L;

    /** The check that failed. */
    public enum Reason {
        /** No trusted CA vouches for the certificate. */
        UNTRUSTED,
        /** A certificate has expired, or is not valid yet. */
        VALIDITY,
        /** The certificate is for another host. */
        HOST_NAME,
        /** A certificate was revoked. */
        REVOKED,
        /** No current revocation list or responder speaks for a certificate. */
        REVOCATION_UNKNOWN,
        /** No pinned key is in the validated path. */
        PIN,
        /** The certificate carries none of the allowed names. */
        NOT_ALLOWED,
        /** The chain breaks another rule, such as one on key usage or algorithms. */
        INVALID
    }

    private final Reason reason;

    /** The message is for the operator of the refusing side; the peer never sees it. */
    public PeerRefusedException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    public Reason getReason() {
        return reason;
    }
}
