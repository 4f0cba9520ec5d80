package dev.jsse.spring.boot.internal.netty;

import dev.jsse.PeerRefusedException;
import dev.jsse.internal.connection.ConnectionTrust;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.handshake.HandshakeObservers;
import dev.jsse.internal.handshake.HandshakeTracker;
import dev.jsse.internal.trust.SessionTrustManager;
import dev.jsse.spring.boot.HandshakeTasks;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.ApplicationProtocolNegotiationHandler;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.ImmediateExecutor;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Tells a handshake's tracker what Netty keeps from an engine: the peer's address, bytes that are not TLS, and a
 * time-out. For tcnative's engine, which Netty needs unwrapped, it tells everything, and ends the connection if
 * the trust in its peer is withdrawn.
 */
public final class TrackedSslHandler extends SslHandler {

    private final HandshakeTracker tracker;
    private final boolean reportsForEngine;
    private final @Nullable ConnectionTrust trust;
    private volatile @Nullable SocketAddress remote;
    private volatile boolean connected;
    private boolean trustWithdrawn;

    private TrackedSslHandler(
            SSLEngine engine,
            boolean startTls,
            Executor tasks,
            HandshakeTracker tracker,
            @Nullable SessionTrustManager admissions) {
        super(engine, startTls, tasks);
        this.tracker = tracker;
        this.trust = admissions == null ? null : new ConnectionTrust(admissions, engine, tracker);
        this.reportsForEngine = !tracker.hasConnection();
        if (reportsForEngine) {
            // A native engine forgets its lists when it fails, so the policy's are reported.
            tracker.attach(new HandshakeTracker.ForeignConnection(
                    engine.getUseClientMode(), HandshakeTracker.peerAddress(engine)));
        }
        tracker.findPeerWith(() -> HandshakeTracker.address(remote));
    }

    public static SslHandler of(DefaultTlsSide side, Supplier<SSLEngine> engines, boolean startTls, Executor given) {
        HandshakeTracker tracker = side.trackers().prepare();
        return new TrackedSslHandler(tracker.call(engines), startTls, offEventLoop(side, given), tracker, null);
    }

    /** For an engine of tcnative, whose context has this trust manager. */
    public static SslHandler ofNative(
            DefaultTlsSide side, SSLEngine engine, SessionTrustManager admissions, Executor given) {
        Executor tasks = offEventLoop(side, given);
        HandshakeTracker tracker = side.trackers().prepare();
        Executor tracked =
                tasks.equals(ImmediateExecutor.INSTANCE) ? tasks : task -> tasks.execute(() -> tracker.run(task));
        return new TrackedSslHandler(engine, false, tracked, tracker, admissions);
    }

    /** An executor that the library has chosen stays. */
    private static Executor offEventLoop(DefaultTlsSide side, Executor given) {
        return given.equals(ImmediateExecutor.INSTANCE)
                ? HandshakeTasks.executor(side).orElse(given)
                : given;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It returns the same future.
    public void handlerAdded(ChannelHandlerContext context) throws Exception {
        if (context.channel().isActive()) {
            onConnected(context);
        }
        super.handlerAdded(context);
        handshakeFuture().addListener(handshake -> onHandshakeDone(context, handshake));
    }

    @Override
    public void channelActive(ChannelHandlerContext context) throws Exception {
        onConnected(context);
        super.channelActive(context);
    }

    private void onConnected(ChannelHandlerContext context) {
        remote = context.channel().remoteAddress();
        connected = true;
        if (HandshakeObservers.isActive()) {
            tracker.runsOn(
                    new HandshakeObservers.Channel(engine(), context.channel().localAddress(), remote));
        }
        if (reportsForEngine) {
            tracker.started();
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) throws Exception {
        if (tracker.isRunning() && message instanceof ByteBuf bytes) {
            for (ByteBuffer part : bytes.nioBuffers()) {
                tracker.received(part);
            }
        }
        super.channelRead(context, message);
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws SSLException {
        HandshakeTracker.Scope scope = reportsForEngine && tracker.isRunning() ? tracker.enter() : null;
        try (scope) {
            if (!isStillTrusted(context)) {
                in.skipBytes(in.readableBytes());
            } else if (trust != null && tracker.isRunning() && trust.isCheckDue()) {
                decodeIncrementally(context, in, out);
            } else {
                super.decode(context, in, out);
            }
        } catch (SSLException e) {
            tracker.failed(e);
            throw e;
        }
    }

    /**
     * tcnative decrypts a request in the same call as the end of its handshake. If a reload came in between, the peer
     * must be checked before that, so the engine gets no more bytes at a time than it needs to make progress.
     */
    private void decodeIncrementally(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws SSLException {
        int consumed = 0;
        for (int length = 1; consumed == 0 && length <= in.readableBytes(); length++) {
            ByteBuf part = in.slice(in.readerIndex(), length);
            super.decode(context, part, out);
            consumed = part.readerIndex();
        }
        in.skipBytes(consumed);
    }

    @Override
    public void flush(ChannelHandlerContext context) throws Exception {
        if (isStillTrusted(context)) {
            super.flush(context);
        }
    }

    /** If not, the channel is closed, which fails the writes that wait. */
    @SuppressWarnings("FutureReturnValueIgnored") // The pipeline hears of the close.
    private boolean isStillTrusted(ChannelHandlerContext context) {
        try {
            if (trust != null && !tracker.isRunning()) {
                trust.check();
            }
            return true;
        } catch (SSLException e) {
            if (!trustWithdrawn) {
                trustWithdrawn = true;
                if (!isLogged(e)) {
                    context.fireExceptionCaught(e);
                }
                context.close();
            }
            return false;
        }
    }

    /** Where it was the first to close, Netty closes only an engine's outbound direction. */
    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        try {
            super.channelInactive(context);
        } finally {
            tracker.release();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) throws Exception {
        if (!handshakeFuture().isDone()) {
            removeReactorsAlpnHandler(context);
        }
        if (!isLogged(cause)) {
            super.exceptionCaught(context, cause);
        }
    }

    /** A server's connection whose trust was withdrawn has had its line, and Netty would add a stack trace. */
    private boolean isLogged(Throwable failure) {
        return !engine().getUseClientMode()
                && handshakeFuture().isSuccess()
                && (failure instanceof DecoderException ? failure.getCause() : failure) instanceof SSLException tls
                && tls.getCause() instanceof PeerRefusedException;
    }

    /**
     * With HTTP/2, Reactor's server waits for ALPN in a handler that logs a stack trace for each failed handshake.
     * Without that handler, Reactor closes the connection quietly, as it does with HTTP/1.1. An application's own
     * handler stays.
     */
    private static void removeReactorsAlpnHandler(ChannelHandlerContext context) {
        ChannelHandler alpn = context.pipeline().get(ApplicationProtocolNegotiationHandler.class);
        if (alpn != null && alpn.getClass().getName().startsWith("reactor.netty.")) {
            context.pipeline().remove(alpn);
        }
    }

    private void onHandshakeDone(ChannelHandlerContext context, Future<?> handshake) {
        if (handshake.isSuccess()) {
            tracker.finished();
            isStillTrusted(context);
            return;
        }
        removeReactorsAlpnHandler(context);
        if (handshake.cause() instanceof ClosedChannelException) {
            tracker.closed();
        } else if (connected) {
            tracker.failed(handshake.cause());
        }
    }
}
