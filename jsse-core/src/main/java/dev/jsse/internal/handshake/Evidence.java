package dev.jsse.internal.handshake;

import dev.jsse.PeerRefusedException;
import dev.jsse.internal.material.Identity;
import java.security.Principal;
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
 */
record Evidence(
        boolean client,
        SSLParameters parameters,
        Received received,
        ProviderWords words,
        @Nullable PeerRefusedException refusal,
        @Nullable KeyRequest keyRequest) {

    /** The CAs that the peer named, and the key that we chose, if any. */
    record KeyRequest(List<Principal> issuers, @Nullable Identity chosen) {}

    String peer() {
        return client ? "server" : "client";
    }

    @Nullable
    Identity shown() {
        return keyRequest == null ? null : keyRequest.chosen();
    }

    Optional<Alert> alert() {
        return Alert.of(received.alert()).or(words::alert);
    }

    /** Whether the peer's alert is its verdict on our certificate, or on our having none. */
    boolean peerRefusedUs() {
        return alert().filter(alert -> switch (alert) {
                    // Up to TLS 1.2, this is how a server says that it needs a certificate.
                    case HANDSHAKE_FAILURE -> client && keyRequest != null && shown() == null;
                    case ACCESS_DENIED, DECRYPT_ERROR -> shown() != null;
                    default -> alert.isAboutCertificate();
                })
                .isPresent();
    }
}
