package dev.jsse.internal.connection;

import dev.jsse.internal.handshake.ClientHello;
import dev.jsse.internal.handshake.ClientHelloHook;
import dev.jsse.internal.handshake.HandshakeTracker;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Objects;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;

/**
 * Lies on a server's {@link RecordingSocket}, and asks a hook before the provider gets the last byte of a hello. A
 * socket can't change its provider, so an engine that takes over only shakes hands, and the caller's handshake fails.
 */
final class ClientHelloSocket extends ForwardingSocket {

    private final Socket plain;
    private final HandshakeTracker tracker;
    private final ClientHelloHook hook;
    private volatile boolean asked;

    ClientHelloSocket(RecordingSocket recording, Socket plain, HandshakeTracker tracker, ClientHelloHook hook) {
        super(recording);
        this.plain = plain;
        this.tracker = tracker;
        this.hook = hook;
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return hooked(super.getInputStream());
    }

    InputStream hooked(InputStream recording) {
        return new ArrayFilterInputStream(recording) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                int count = in.read(bytes, offset, length);
                ask(count);
                return count;
            }
        };
    }

    private void ask(int count) throws IOException {
        if (asked || count <= 0) {
            return;
        }
        tracker.consumed(count);
        ClientHello hello = tracker.hello();
        asked = hello != null || !tracker.mayGetHello() || !tracker.isRunning();
        SSLEngine other = hello == null ? null : hook.engineFor(hello);
        if (other != null) {
            ByteBuffer received = tracker.replay();
            tracker.finished();
            try (plain) {
                handshake(new HandshakeOnlyEngine(ForwardingEngine.provided(other)), received);
            }
            throw HandshakeOnlyEngine.end();
        }
    }

    private void handshake(HandshakeOnlyEngine engine, ByteBuffer received) throws IOException {
        int packet = engine.getSession().getPacketBufferSize();
        ByteBuffer in =
                ByteBuffer.allocate(received.remaining() + packet).put(received).flip();
        ByteBuffer out = ByteBuffer.allocate(packet);
        ByteBuffer nothing = ByteBuffer.allocate(0);
        engine.beginHandshake();
        while (!engine.hasAnswered()) {
            switch (engine.getHandshakeStatus()) {
                case NEED_TASK ->
                    Objects.requireNonNull(engine.getDelegatedTask()).run();
                case NEED_WRAP -> {
                    if (engine.wrap(nothing, out.clear()).getStatus() == SSLEngineResult.Status.BUFFER_OVERFLOW) {
                        return;
                    }
                    plain.getOutputStream().write(out.array(), 0, out.position());
                }
                case NEED_UNWRAP -> {
                    if (engine.unwrap(in, nothing).bytesConsumed() == 0) {
                        fill(in);
                    }
                }
                default -> {
                    return;
                }
            }
        }
    }

    private void fill(ByteBuffer in) throws IOException {
        byte[] bytes = new byte[in.compact().remaining()];
        int count = plain.getInputStream().read(bytes);
        if (count <= 0) {
            throw new EOFException("The client of a challenge left during the handshake");
        }
        in.put(bytes, 0, count).flip();
    }
}
