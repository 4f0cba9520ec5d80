package dev.jsse.internal.trust.ocsp;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What came of asking about one certificate.
 *
 * @param detail when it was revoked, or what went wrong
 * @param keepUntil the next update of a verified answer, else a time in the past
 */
public record OcspAnswer(
        Status status,
        String detail,
        Instant keepUntil,
        @Nullable Throwable cause) {

    /** How long a peer goes on without an answer, or an open connection with one that has no next update. */
    public static final Duration RETRY = Duration.ofMinutes(1);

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
        return new OcspAnswer(status, detail, Instant.MIN, cause);
    }

    public boolean isVerified() {
        return status == Status.GOOD || status == Status.REVOKED;
    }
}
