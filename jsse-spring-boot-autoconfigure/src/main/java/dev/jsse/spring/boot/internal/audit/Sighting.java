package dev.jsse.spring.boot.internal.audit;

import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import org.jspecify.annotations.Nullable;

/**
 * A connection whose protection has been judged.
 *
 * @param address what the host resolved to
 */
record Sighting(
        Direction direction,
        String host,
        @Nullable String address,
        int port,
        Protection protection,
        @Nullable Tls tls,
        @Nullable String caller) {

    /** What a handshake showed. The context is null unless it is ours. */
    record Tls(
            @Nullable String context,
            @Nullable String protocol,
            @Nullable String cipherSuite,
            @Nullable String peer) {

        Protection protection() {
            return context == null ? Protection.OTHER_TLS : Protection.CONTEXT;
        }
    }
}
