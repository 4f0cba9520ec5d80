package dev.jsse.internal.connection;

import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLEngineResult.Status;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/**
 * An engine for a peer that has not been authenticated and must reach no application. The peer gets a whole handshake.
 * The library sees one that waits for more, and fails at the next byte, and its application buffers are never touched.
 *
 * <p>It does not close by itself: Netty takes that for a finished handshake, and Undertow drops what is still unsent.
 */
public final class HandshakeOnlyEngine extends ForwardingEngine {

    private volatile boolean answered;
    private volatile boolean closing;

    public HandshakeOnlyEngine(SSLEngine engine) {
        super(engine);
    }

    static SSLHandshakeException end() {
        return new SSLHandshakeException("The connection was a CA's challenge, and has been answered");
    }

    /** Whether the peer has had all that it came for. */
    boolean hasAnswered() {
        return answered;
    }

    @Override
    public SSLEngineResult wrap(ByteBuffer[] sources, int offset, int length, ByteBuffer target) throws SSLException {
        SSLEngineResult result = engine().wrap(ByteBuffer.allocate(0), target);
        return new SSLEngineResult(result.getStatus(), shown(result.getHandshakeStatus()), 0, result.bytesProduced());
    }

    @Override
    public SSLEngineResult unwrap(ByteBuffer source, ByteBuffer[] targets, int offset, int length) throws SSLException {
        if (!answered) {
            ByteBuffer discarded = ByteBuffer.allocate(engine().getSession().getApplicationBufferSize());
            SSLEngineResult result = engine().unwrap(source, discarded);
            return new SSLEngineResult(
                    result.getStatus(), shown(result.getHandshakeStatus()), result.bytesConsumed(), 0);
        }
        if (closing || !source.hasRemaining()) {
            return new SSLEngineResult(closing ? Status.CLOSED : Status.BUFFER_UNDERFLOW, getHandshakeStatus(), 0, 0);
        }
        closeOutbound();
        throw end();
    }

    @Override
    public HandshakeStatus getHandshakeStatus() {
        return shown(super.getHandshakeStatus());
    }

    private HandshakeStatus shown(HandshakeStatus status) {
        if (status == HandshakeStatus.FINISHED) {
            answered = true;
            return closing ? HandshakeStatus.NOT_HANDSHAKING : HandshakeStatus.NEED_UNWRAP;
        }
        return answered && !closing ? HandshakeStatus.NEED_UNWRAP : status;
    }

    /** A library that learns the protocol would set the application up for it. */
    @Override
    public @Nullable String getApplicationProtocol() {
        return null;
    }

    @Override
    public void beginHandshake() throws SSLException {
        if (!answered) {
            super.beginHandshake();
        }
    }

    @Override
    public void closeOutbound() {
        closing = true;
        super.closeOutbound();
    }

    @Override
    public void closeInbound() throws SSLException {
        closing = true;
        super.closeInbound();
    }

    @Override
    public boolean isInboundDone() {
        return (answered && closing) || super.isInboundDone();
    }
}
