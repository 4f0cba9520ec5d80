package dev.jsse.internal.connection;

import dev.jsse.internal.provider.ProviderAdapter;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLEngineResult.Status;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Frees a native engine as soon as its connection has failed or ended. Conscrypt holds two descriptors until its last
 * alert is fetched, which no library does for a peer that is gone. So the alert moves to the heap, and waits there.
 */
final class FreeingEngine extends ForwardingEngine {

    private static final ByteBuffer[] NOTHING = {};
    private static final int ROOM_FOR_AN_ALERT = 128;

    /** BoringSSL buffers no more than this. */
    private static final int ROOM_FOR_ALL = 32 * 1024;

    private final ProviderAdapter adapter;
    private boolean outboundClosed;

    /** Null until the engine is freed. */
    private volatile @Nullable ByteBuffer unsent;

    FreeingEngine(SSLEngine engine, ProviderAdapter adapter) {
        super(engine);
        this.adapter = adapter;
    }

    @Override
    public synchronized SSLEngineResult wrap(ByteBuffer[] sources, int offset, int length, ByteBuffer target)
            throws SSLException {
        ByteBuffer last = unsent;
        if (last == null) {
            try {
                return super.wrap(sources, offset, length, target);
            } catch (SSLException e) {
                free();
                throw e;
            }
        }
        int count = last.remaining();
        if (count > target.remaining()) {
            return new SSLEngineResult(Status.BUFFER_OVERFLOW, HandshakeStatus.NEED_WRAP, 0, 0);
        }
        target.put(last);
        unsent = ByteBuffer.allocate(0);
        return new SSLEngineResult(Status.CLOSED, HandshakeStatus.NOT_HANDSHAKING, 0, count);
    }

    @Override
    public synchronized SSLEngineResult unwrap(ByteBuffer source, ByteBuffer[] targets, int offset, int length)
            throws SSLException {
        if (unsent != null) {
            return new SSLEngineResult(Status.CLOSED, getHandshakeStatus(), 0, 0);
        }
        try {
            SSLEngineResult result = super.unwrap(source, targets, offset, length);
            // Conscrypt answers the peer's close_notify by closing both directions.
            freeIf(result.getStatus() == Status.CLOSED && isInboundDone());
            return result;
        } catch (SSLException e) {
            free();
            throw e;
        }
    }

    @Override
    public synchronized void closeInbound() throws SSLException {
        boolean handshaking = isHandshaking();
        super.closeInbound();
        freeIf(handshaking || outboundClosed);
    }

    @Override
    public synchronized void closeOutbound() {
        boolean handshaking = isHandshaking();
        super.closeOutbound();
        outboundClosed = true;
        freeIf(handshaking || isInboundDone());
    }

    /** A handshake can't go on in one direction, but a connection can. */
    private boolean isHandshaking() {
        return getHandshakeSession() != null;
    }

    synchronized void freeNow() {
        freeIf(true);
    }

    private void freeIf(boolean ended) {
        if (ended && unsent == null) {
            free();
        }
    }

    private void free() {
        ByteBuffer last = ByteBuffer.allocate(ROOM_FOR_AN_ALERT);
        try {
            engine().closeOutbound();
            engine().closeInbound();
            if (engine().wrap(NOTHING, last).getStatus() == Status.BUFFER_OVERFLOW) {
                last = ByteBuffer.allocate(ROOM_FOR_ALL);
                engine().wrap(NOTHING, last);
            }
        } catch (SSLException e) {
            // Then there is no alert to send, and the collector frees the engine.
            last.clear();
        }
        unsent = last.flip();
        adapter.releaseBuffers(engine());
    }

    @Override
    public HandshakeStatus getHandshakeStatus() {
        ByteBuffer last = unsent;
        if (last == null) {
            return super.getHandshakeStatus();
        }
        return last.hasRemaining() ? HandshakeStatus.NEED_WRAP : HandshakeStatus.NOT_HANDSHAKING;
    }

    @Override
    public boolean isOutboundDone() {
        ByteBuffer last = unsent;
        return last == null ? super.isOutboundDone() : !last.hasRemaining();
    }
}
