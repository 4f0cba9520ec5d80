package dev.jsse.spring.boot;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One row of the {@link TlsAudit}: the connections to one destination, or on one listening port, that had the same
 * protection. Control characters in text that a peer chose are escaped.
 *
 * @param direction who opened the connections
 * @param host the destination, or the address that the application listens on, which is {@code *} where it is not known
 * @param port the port of that host, or 0 where it is not known
 * @param protection how the connections were protected
 * @param allowed whether they were on a context, or {@code jsse.audit.*} allows them
 * @param context the name of the context that protected them
 * @param protocol the TLS version of the last handshake
 * @param cipherSuite the cipher suite of the last handshake
 * @param peers the names in the certificates of the last 20 peers
 * @param caller the library or class that made the first connection
 * @param count the number of handshakes, or for other rows the number of times that the audit saw such traffic
 * @param firstSeen when the row was added
 * @param lastSeen when it was last counted
 */
public record TlsConnection(
        Direction direction,
        String host,
        int port,
        Protection protection,
        boolean allowed,
        @Nullable String context,
        @Nullable String protocol,
        @Nullable String cipherSuite,
        List<String> peers,
        @Nullable String caller,
        long count,
        Instant firstSeen,
        Instant lastSeen) {

    /** Who opened a connection. */
    public enum Direction {
        /** This application did. */
        OUTBOUND,
        /** A peer did. */
        INBOUND;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** How a connection was protected. */
    public enum Protection {
        /** By TLS from a context of this library. */
        CONTEXT,
        /** By TLS that was configured elsewhere. */
        OTHER_TLS,
        /** Not at all. */
        PLAIN,
        /** There is no evidence either way. */
        UNKNOWN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    @Override
    public String toString() {
        return direction + " " + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + " " + protection
                + (context == null ? "" : " '" + context + "'") + (caller == null ? "" : ", by " + caller);
    }
}
