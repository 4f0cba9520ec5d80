package dev.jsse.internal.trust.ocsp;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What came of asking about one certificate.
 *
 * @param detail when it was revoked, or what went wrong
 * @param keepUntil the next update of a verified answer, or when to ask again after a failure
 */
public record OcspAnswer(
        Status status,
        String detail,
        Instant keepUntil,
        @Nullable Throwable cause) {

    /** How long a peer goes on without an answer, or an open connection with one that has no next update. */
    public static final Duration RETRY = Duration.ofMinutes(1);

    /** An answer that is still on its way should soon end the connection of a revoked peer. */
    private static final Duration RETRY_PENDING = Duration.ofSeconds(5);

    public enum Status {
        GOOD,
        REVOKED,
        /** The certificate names none. */
        NO_RESPONDER,
        /** It can't be reached, says to try later, or does not know the certificate. */
        UNAVAILABLE,
        /** The answer does not verify. */
        INVALID
    }

    static OcspAnswer failed(Status status, String detail, @Nullable Throwable cause) {
        return new OcspAnswer(status, detail, Instant.now().plus(RETRY), cause);
    }

    static OcspAnswer pending(String detail) {
        return new OcspAnswer(Status.UNAVAILABLE, detail, Instant.now().plus(RETRY_PENDING), null);
    }

    public boolean isVerified() {
        return status == Status.GOOD || status == Status.REVOKED;
    }
}
