package dev.jsse.internal.connection;

import dev.jsse.internal.handshake.ClientHello;
import dev.jsse.internal.handshake.ClientHelloHook;
import dev.jsse.internal.handshake.HandshakeTracker;
import dev.jsse.internal.handshake.HandshakeTrackers;
import dev.jsse.internal.handshake.HelloRefusedException;
import dev.jsse.internal.policy.CipherSuites;
import dev.jsse.internal.trust.SessionTrustManager;
import java.nio.ByteBuffer;
import java.util.Arrays;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * An engine that tells a {@link HandshakeTracker} how its handshake goes, and passes data only while its peer is
 * trusted. After the handshake, that costs a call a few volatile reads.
 */
final class TrackedEngine extends PolicyEngine implements HandshakeTracker.Connection {

    private final HandshakeTracker tracker;
    private final ConnectionTrust trust;
    private @Nullable ClientHelloHook hook;

    /** The caller is not the JDK's HTTP client. A stale value only costs another stack walk. */
    private boolean foreignCaller;

    TrackedEngine(
            SSLEngine engine,
            ConnectionPolicy policy,
            HandshakeTrackers trackers,
            SessionTrustManager admissions,
            @Nullable ClientHelloHook hook) {
        super(engine, policy);
        this.hook = hook;
        this.tracker = trackers.track(this);
        this.trust = new ConnectionTrust(admissions, this, tracker);
    }

    @Override
    public SSLEngineResult wrap(ByteBuffer[] sources, int offset, int length, ByteBuffer target) throws SSLException {
        try {
            if (!tracker.isRunning()) {
                // An engine that was ended still has its alert to send.
                if (trust.poll() != null && hasData(sources, offset, length)) {
                    trust.check();
                }
                return engine().wrap(sources, offset, length, target);
            }
            HandshakeTracker.Scope scope = tracker.enter();
            try (scope) {
                SSLEngineResult result = engine().wrap(sources, offset, length, target);
                if (result.bytesProduced() > 0) {
                    tracker.started();
                }
                return checkFinished(result, result.bytesConsumed());
            }
        } catch (SSLException e) {
            tracker.failed(e);
            throw e;
        }
    }

    @Override
    public SSLEngineResult unwrap(ByteBuffer source, ByteBuffer[] targets, int offset, int length) throws SSLException {
        try {
            if (!tracker.isRunning() || source == null) {
                trust.check();
                SSLEngineResult result = engine().unwrap(source, targets, offset, length);
                if (result.bytesProduced() > 0) {
                    tracker.acceptedByPeer();
                }
                return result;
            }
            tracker.offered(source);
            HandshakeTracker.Scope scope = tracker.enter();
            try (scope) {
                askHook();
                SSLEngineResult result = engine().unwrap(source, targets, offset, length);
                tracker.consumed(result.bytesConsumed());
                checkFinished(result, result.bytesProduced());
                if (result.bytesProduced() > 0) {
                    tracker.acceptedByPeer();
                }
                return result;
            }
        } catch (SSLException e) {
            tracker.failed(e);
            throw e;
        }
    }

    private static boolean hasData(ByteBuffer[] sources, int offset, int length) {
        return Arrays.stream(sources, offset, offset + length).anyMatch(ByteBuffer::hasRemaining);
    }

    private SSLEngineResult checkFinished(SSLEngineResult result, int applicationBytes) throws SSLException {
        if (result.getHandshakeStatus() == HandshakeStatus.FINISHED || applicationBytes > 0) {
            tracker.finished();
            trust.check();
        }
        return result;
    }

    @Override
    public HandshakeStatus getHandshakeStatus() {
        if (!foreignCaller && tracker.mayStillFail()) {
            JdkHttpClient.Call call = getUseClientMode() ? JdkHttpClient.statusCall() : JdkHttpClient.Call.FOREIGN;
            foreignCaller = call == JdkHttpClient.Call.FOREIGN;
            if (call == JdkHttpClient.Call.CONNECTION_ENDED) {
                tracker.disconnected(null);
            }
        }
        return super.getHandshakeStatus();
    }

    private void askHook() throws SSLException {
        ClientHelloHook waiting = hook;
        if (waiting == null || getUseClientMode()) {
            return;
        }
        ClientHello hello = tracker.hello();
        if (hello != null || !tracker.mayGetHello()) {
            hook = null;
        }
        try {
            SSLEngine other = hello == null ? null : waiting.engineFor(hello);
            if (other != null) {
                handOver(other);
            }
        } catch (HelloRefusedException e) {
            engine().closeOutbound();
            throw e;
        }
    }

    /** A hello may span records, of which the first engine has had all but the last. */
    private void handOver(SSLEngine other) throws SSLException {
        other.beginHandshake();
        ByteBuffer earlier = tracker.replay();
        ByteBuffer nothing = ByteBuffer.allocate(other.getSession().getApplicationBufferSize());
        while (earlier.hasRemaining()) {
            if (other.unwrap(earlier, nothing).bytesConsumed() == 0) {
                throw new SSLException("The engine that takes over did not take the start of the hello");
            }
        }
        SSLEngine first = engine();
        forwardTo(other);
        if (other instanceof HandshakeOnlyEngine) {
            // The library will see this handshake fail, though the peer got what it came for.
            tracker.finished();
        }
        release(first);
    }

    @Override
    public @Nullable Runnable getDelegatedTask() {
        Runnable task = super.getDelegatedTask();
        return task == null || !tracker.isRunning() ? task : () -> tracker.run(task);
    }

    @Override
    public void beginHandshake() throws SSLException {
        try {
            super.beginHandshake();
        } catch (SSLException e) {
            tracker.failed(e);
            throw e;
        }
    }

    @Override
    public void closeInbound() throws SSLException {
        closing();
        if (tracker.mayStillFail() && !isOutboundDone()) {
            tracker.disconnected(null);
        }
        super.closeInbound();
    }

    @Override
    public void closeOutbound() {
        closing();
        super.closeOutbound();
    }

    /** A peer may leave when only our last message, such as a ticket, is still to be sent. That handshake was good. */
    private void closing() {
        if (tracker.isRunning()) {
            if (!getUseClientMode() && getHandshakeSession() == null && CipherSuites.isNegotiated(getSession())) {
                tracker.finished();
            }
            tracker.closed();
        }
    }

    @Override
    public void release() {
        release(this);
    }
}
