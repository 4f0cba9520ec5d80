package dev.jsse.internal.connection;

import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;

/**
 * An engine for a peer that has not been authenticated and must reach no application. It never touches the caller's
 * application buffers, never reports a finished handshake, and closes once the peer has had all of one.
 */
public final class HandshakeOnlyEngine extends ForwardingEngine {

    private volatile boolean done;

    public HandshakeOnlyEngine(SSLEngine engine) {
        super(engine);
    }

    @Override
    public SSLEngineResult wrap(ByteBuffer[] sources, int offset, int length, ByteBuffer target) throws SSLException {
        SSLEngineResult result = engine().wrap(ByteBuffer.allocate(0), target);
        return new SSLEngineResult(result.getStatus(), next(result.getHandshakeStatus()), 0, result.bytesProduced());
    }

    @Override
    public SSLEngineResult unwrap(ByteBuffer source, ByteBuffer[] targets, int offset, int length) throws SSLException {
        if (done) {
            int unread = source.remaining();
            source.position(source.limit());
            return new SSLEngineResult(SSLEngineResult.Status.CLOSED, getHandshakeStatus(), unread, 0);
        }
        ByteBuffer discarded = ByteBuffer.allocate(engine().getSession().getApplicationBufferSize());
        SSLEngineResult result = engine().unwrap(source, discarded);
        return new SSLEngineResult(result.getStatus(), next(result.getHandshakeStatus()), result.bytesConsumed(), 0);
    }

    private HandshakeStatus next(HandshakeStatus status) {
        if (status != HandshakeStatus.FINISHED) {
            return status;
        }
        done = true;
        engine().closeOutbound();
        return engine().getHandshakeStatus();
    }

    @Override
    public boolean isInboundDone() {
        return (done && isOutboundDone()) || super.isInboundDone();
    }
}
