package dev.jsse.internal.handshake;

import dev.jsse.PeerRefusedException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.material.Identity;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one handshake that failed.
 *
 * @param client whether we are the client
 * @param parameters the connection's own, which a library may have changed from the policy's
 * @param keyRequest null if no key was asked of us
 * @param overdue for a handshake that has not ended, how long it was waited for
 */
record FailureEvidence(
        boolean client,
        SSLParameters parameters,
        ReceivedBytes received,
        ProviderMessages messages,
        @Nullable PeerRefusedException refusal,
        @Nullable KeyRequest keyRequest,
        Answer answer,
        @Nullable String overdue) {

    /** How much has come from the peer. */
    enum Answer {
        NONE,
        /** No certificate came, on a socket that the provider connected itself and whose bytes we can't see. */
        NO_CERTIFICATE,
        SOME
    }

    /** The CAs that the peer named, and the key that we chose, if any. */
    record KeyRequest(List<Principal> issuers, @Nullable Identity chosen) {

        /** The chosen certificate or one of its intermediate CAs, if it has expired or is not valid yet. */
        Optional<X509Certificate> outOfDate() {
            if (chosen == null) {
                return Optional.empty();
            }
            Instant now = Instant.now();
            return chosen.chainWithoutRoot().stream()
                    .filter(certificate -> !Certificates.isValidAt(certificate, now))
                    .findFirst();
        }
    }

    String peer() {
        return client ? "server" : "client";
    }

    @Nullable
    Identity presented() {
        return keyRequest == null ? null : keyRequest.chosen();
    }

    Optional<X509Certificate> presentedOutOfDate() {
        return Optional.ofNullable(keyRequest).flatMap(KeyRequest::outOfDate);
    }

    Optional<Alert> alert() {
        return Alert.of(received.alert()).or(messages::alert);
    }

    /** Whether the peer's alert is its verdict on our certificate, or on our having none. */
    boolean peerRefusedUs() {
        return alert().filter(alert -> switch (alert) {
                    // Up to TLS 1.2, this is how a server says that it needs a certificate.
                    case HANDSHAKE_FAILURE -> client && keyRequest != null && presented() == null;
                    case ACCESS_DENIED, DECRYPT_ERROR -> presented() != null;
                    default -> alert.isAboutCertificate();
                })
                .isPresent();
    }
}
