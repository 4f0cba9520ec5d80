package dev.jsse;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Why a handshake failed. Whatever the peer chose is escaped and cut, so every part is safe to log.
 *
 * @param context the context's name, such as {@code global}
 * @param side our end of the connection
 * @param peer the peer's host and port, where the library gives them
 * @param explanation what each side offered or showed, in whole sentences
 * @param fix what to do about it, in whole sentences
 */
public record HandshakeFailure(
        Instant time, String context, Side side, @Nullable String peer, Reason reason, String explanation, String fix) {

    /** An end of a connection. It prints in lower case. */
    public enum Side {
        CLIENT,
        SERVER;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The kind of failure. It prints as the log and the metrics spell it, as in {@code no-shared-suite}. */
    public enum Reason {
        /** No trusted CA vouches for the peer's certificate. */
        UNTRUSTED,
        /** A certificate of the peer has expired, or is not valid yet. */
        VALIDITY,
        /** The server's certificate is for another host. */
        HOST_NAME,
        /** A certificate of the peer was revoked. */
        REVOKED,
        /** No current revocation list or responder speaks for a certificate of the peer. */
        REVOCATION_UNKNOWN,
        /** No pinned key is in the peer's validated path. */
        PIN,
        /** The peer's certificate carries none of the allowed names. */
        NOT_ALLOWED,
        /** The peer's chain breaks another rule. */
        INVALID,
        /** We require a certificate, and the client sent none. */
        NO_CERTIFICATE,
        /** The two ends have no version of TLS in common. */
        NO_SHARED_PROTOCOL,
        /** They have no cipher suite in common. */
        NO_SHARED_SUITE,
        /** They have no key exchange group in common. */
        NO_SHARED_GROUP,
        /** The peer sent an alert about our certificate, or about its absence. */
        PEER_REFUSED_US,
        /** The peer spoke something else, such as plain HTTP. */
        NOT_TLS,
        /** Anything else, in the provider's own words. */
        OTHER;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The line that the logger {@code dev.jsse.handshake} writes. */
    @Override
    public String toString() {
        return "TLS handshake failed: context=" + context + " side=" + side + (peer == null ? "" : " peer=" + peer)
                + " reason=" + reason + ". " + explanation + " Fix: " + fix;
    }
}
