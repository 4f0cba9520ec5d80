package dev.jsse.internal.connection;

import dev.jsse.internal.handshake.HandshakeTracker;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A plain socket beneath a provider's TLS, which shows a {@link HandshakeTracker} what the peer sends during the
 * handshake.
 */
final class RecordingSocket extends ForwardingSocket {

    private final HandshakeTracker tracker;
    private @Nullable InputStream consumed;
    private volatile boolean seemsOpen;

    RecordingSocket(Socket plain, HandshakeTracker tracker) {
        super(plain);
        this.tracker = tracker;
        tracker.recordsBytes();
    }

    @Override
    public InputStream getInputStream() throws IOException {
        InputStream first = consumed;
        InputStream rest = super.getInputStream();
        consumed = null;
        return recorded(first == null ? rest : new SequenceInputStream(first, rest));
    }

    /** Conscrypt frees its engine only by writing the last alert, and does not try that on a closed socket. */
    void seemOpen(boolean open) {
        seemsOpen = open;
    }

    @Override
    public boolean isClosed() {
        return !seemsOpen && super.isClosed();
    }

    /** Has the provider read these bytes first, which the caller took from the socket before it knew them for TLS. */
    void putBack(@Nullable InputStream bytes) {
        consumed = bytes;
    }

    InputStream recorded(InputStream stream) {
        return new ArrayFilterInputStream(stream) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                int count = in.read(bytes, offset, length);
                if (count > 0 && tracker.isRunning()) {
                    tracker.received(ByteBuffer.wrap(bytes, offset, count));
                }
                return count;
            }

            /** A provider that gives up skips the rest, which may tell what the peer spoke. */
            @Override
            public long skip(long count) throws IOException {
                return tracker.isRunning() && count > 0
                        ? Math.max(0, read(new byte[(int) Math.min(count, 1024)]))
                        : in.skip(count);
            }
        };
    }
}
