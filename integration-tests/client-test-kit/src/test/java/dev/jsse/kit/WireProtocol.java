package dev.jsse.kit;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.Optional;

/** A protocol as a {@link TlsTerminator} meets it: the plain server behind, and what is said before TLS begins. */
public interface WireProtocol {

    int backendPort();

    /** Plays the server's part up to the first byte of TLS. */
    default void awaitTls(Socket client) throws IOException {}

    /** Connects to the server behind, and skips what the client has had from {@link #awaitTls}. */
    default Socket openBackend() throws IOException {
        return Loopback.connect(backendPort());
    }

    /** Where the same client may also speak plain text, as an HTTP client may. */
    default Optional<URI> plainAddress() {
        return Optional.empty();
    }
}
