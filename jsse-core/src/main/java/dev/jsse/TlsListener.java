package dev.jsse;

/**
 * Receives the events of a {@link TlsContext}. It is called on the thread that reloads, that checks an open connection
 * or that runs a handshake, so it must be thread-safe and must not block.
 */
public interface TlsListener {

    /** New material is in use. */
    default void reloaded() {}

    /**
     * Changed material is invalid, and the last valid material stays in its place. If other material was adopted, this
     * follows {@link #reloaded()}. A lasting fault is reported once, and again when a file changes.
     */
    default void reloadFailed(TlsConfigurationException failure) {}

    /** A peer's certificate was refused, in a handshake or when its open connection was checked again. */
    default void peerRefused(PeerRefusedException refusal) {}

    /**
     * A handshake failed, for any reason. Each failure comes once, whether or not the log has room for it. A connection
     * that closes before it sends a byte is no failure.
     */
    default void handshakeFailed(HandshakeFailure failure) {}
}
