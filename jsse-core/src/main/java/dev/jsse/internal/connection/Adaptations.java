package dev.jsse.internal.connection;

import dev.jsse.PeerRefusedException;
import dev.jsse.internal.Causes;
import java.io.IOException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

/** What the JDK does in a handshake, which libraries count on and other providers leave out. */
final class Adaptations {

    private Adaptations() {}

    /** Libraries tell a refusal from a broken line by the exception's class, and users find ours as its cause. */
    static SSLHandshakeException asHandshakeFailure(IOException failure) {
        Throwable cause = Causes.of(failure)
                .filter(PeerRefusedException.class::isInstance)
                .findFirst()
                .orElse(failure);
        if (failure instanceof SSLHandshakeException same && (cause.equals(same) || cause.equals(same.getCause()))) {
            return same;
        }
        SSLHandshakeException adapted = new SSLHandshakeException(cause.getMessage());
        adapted.initCause(cause);
        return adapted;
    }

    /** BoringSSL resumes a session that has no certificate even on a connection that needs one. */
    static void requireCertificate(SSLSession session) throws SSLHandshakeException {
        try {
            session.getPeerCertificates();
        } catch (SSLPeerUnverifiedException e) {
            throw new SSLHandshakeException("Empty client certificate chain in the session that was resumed");
        }
    }
}
