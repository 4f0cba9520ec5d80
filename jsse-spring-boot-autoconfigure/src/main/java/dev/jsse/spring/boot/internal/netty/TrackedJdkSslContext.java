package dev.jsse.spring.boot.internal.netty;

import dev.jsse.TlsSide;
import dev.jsse.internal.context.DefaultTlsSide;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.ImmediateExecutor;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** A side on the JDK's engine, whose handlers help to explain a failed handshake. */
public final class TrackedJdkSslContext extends JdkSslContext {

    private final TlsSide side;

    /** Netty sets suites, protocols and client authentication on each engine; only this constructor takes all three. */
    public TrackedJdkSslContext(
            TlsSide side, boolean client, ClientAuth clientAuth, @Nullable ApplicationProtocolConfig alpn) {
        super(
                side.sslContext(),
                client,
                side.cipherSuites(),
                IdentityCipherSuiteFilter.INSTANCE,
                alpn,
                clientAuth,
                side.protocols().toArray(new String[0]),
                false);
        this.side = side;
    }

    @Override
    protected SslHandler newHandler(ByteBufAllocator allocator, boolean startTls) {
        return newHandler(allocator, startTls, ImmediateExecutor.INSTANCE);
    }

    @Override
    protected SslHandler newHandler(ByteBufAllocator allocator, boolean startTls, Executor executor) {
        return handler(() -> newEngine(allocator), startTls, executor);
    }

    @Override
    protected SslHandler newHandler(ByteBufAllocator allocator, String host, int port, boolean startTls) {
        return newHandler(allocator, host, port, startTls, ImmediateExecutor.INSTANCE);
    }

    @Override
    protected SslHandler newHandler(
            ByteBufAllocator allocator, String host, int port, boolean startTls, Executor executor) {
        return handler(() -> newEngine(allocator, host, port), startTls, executor);
    }

    private SslHandler handler(Supplier<SSLEngine> engines, boolean startTls, Executor executor) {
        return side instanceof DefaultTlsSide ours
                ? TrackedSslHandler.of(ours, engines, startTls, executor)
                : new SslHandler(engines.get(), startTls, executor);
    }
}
