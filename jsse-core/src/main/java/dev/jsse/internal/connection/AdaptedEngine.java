package dev.jsse.internal.connection;

import dev.jsse.internal.provider.ProviderAdapter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLEngineResult.Status;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Makes Conscrypt's or BCJSSE's engine behave as libraries expect of the JDK's. */
final class AdaptedEngine extends ForwardingEngine {

    private final ProviderAdapter adapter;
    private volatile boolean begun;
    private volatile boolean finished;

    AdaptedEngine(SSLEngine engine, ProviderAdapter adapter) {
        super(engine);
        this.adapter = adapter;
    }

    @Override
    public void beginHandshake() throws SSLException {
        if (finished && !getUseClientMode()) {
            throw new SSLException("This provider does not support renegotiation or post-handshake authentication");
        }
        if (begin()) {
            super.beginHandshake();
        }
    }

    /** Whether the handshake was still to begin. */
    private boolean begin() {
        if (begun) {
            return false;
        }
        begun = true;
        adapter.beforeHandshake(engine());
        return true;
    }

    @Override
    public SSLEngineResult wrap(ByteBuffer[] sources, int offset, int length, ByteBuffer target) throws SSLException {
        if (finished) {
            return super.wrap(sources, offset, length, target);
        }
        try {
            begin();
            SSLEngineResult result = super.wrap(sources, offset, length, target);
            return checked(result, result.bytesConsumed());
        } catch (SSLException e) {
            throw Adaptations.asHandshakeFailure(e);
        }
    }

    @Override
    public SSLEngineResult unwrap(ByteBuffer source, ByteBuffer[] targets, int offset, int length) throws SSLException {
        if (source != null && source.order() != ByteOrder.BIG_ENDIAN) {
            // Conscrypt reads a record's length in the buffer's byte order, and MongoDB's buffers are little-endian.
            try {
                return unwrap(source.order(ByteOrder.BIG_ENDIAN), targets, offset, length);
            } finally {
                source.order(ByteOrder.LITTLE_ENDIAN);
            }
        }
        if (finished) {
            return super.unwrap(source, targets, offset, length);
        }
        try {
            begin();
            SSLEngineResult result = super.unwrap(source, targets, offset, length);
            return checked(result, result.bytesProduced());
        } catch (SSLException e) {
            throw Adaptations.asHandshakeFailure(e);
        }
    }

    private SSLEngineResult checked(SSLEngineResult result, int applicationBytes) throws SSLException {
        if (result.getHandshakeStatus() == HandshakeStatus.FINISHED
                || (result.getHandshakeStatus() == HandshakeStatus.NOT_HANDSHAKING
                        && result.getStatus() != Status.CLOSED)
                || applicationBytes > 0) {
            if (!getUseClientMode() && getNeedClientAuth()) {
                requireCertificate();
            }
            finished = true;
        }
        return result;
    }

    private void requireCertificate() throws SSLException {
        try {
            Adaptations.requireCertificate(getSession());
        } catch (SSLException e) {
            closeOutbound();
            closeInbound();
            throw e;
        }
    }

    /** Null means that it is not known yet, and Conscrypt says so for good where none was agreed. */
    @Override
    public @Nullable String getApplicationProtocol() {
        String protocol = super.getApplicationProtocol();
        return protocol == null && finished ? "" : protocol;
    }
}
