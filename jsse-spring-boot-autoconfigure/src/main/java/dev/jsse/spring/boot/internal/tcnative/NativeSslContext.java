package dev.jsse.spring.boot.internal.tcnative;

import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.trust.SessionTrustManager;
import dev.jsse.spring.boot.internal.netty.TrackedSslHandler;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ReferenceCountedOpenSslEngine;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.ImmediateExecutor;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Function;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;

/** The Netty context that users hold when there is tcnative. It stays the same while native contexts come and go. */
public final class NativeSslContext extends SslContext {

    private final DefaultTlsSide side;
    private final SslContext jdk;
    private final NativeContexts contexts;

    public NativeSslContext(DefaultTlsSide side, SslContext jdk, @Nullable ApplicationProtocolConfig alpn) {
        this.side = side;
        this.jdk = jdk;
        this.contexts = new NativeContexts(side, jdk, alpn);
        side.onClose(contexts::close);
    }

    @Override
    public boolean isClient() {
        return jdk.isClient();
    }

    @Override
    public List<String> cipherSuites() {
        return withCurrent(SslContext::cipherSuites, (context, admissions) -> context.cipherSuites());
    }

    @Override
    @SuppressWarnings("deprecation") // The method is abstract, and its type is deprecated.
    public io.netty.handler.ssl.ApplicationProtocolNegotiator applicationProtocolNegotiator() {
        return jdk.applicationProtocolNegotiator();
    }

    /** The side's own, whose size and timeout each native context takes. A native one must not outlive its context. */
    @Override
    public SSLSessionContext sessionContext() {
        return jdk.sessionContext();
    }

    @Override
    public SSLEngine newEngine(ByteBufAllocator allocator) {
        return engine(context -> context.newEngine(allocator));
    }

    @Override
    public SSLEngine newEngine(ByteBufAllocator allocator, String host, int port) {
        return engine(context -> context.newEngine(allocator, host, port));
    }

    // A native context's own handlers have engines that take several records at a time. STARTTLS is never on here.

    @Override
    protected SslHandler newHandler(ByteBufAllocator allocator, boolean startTls) {
        return newHandler(allocator, startTls, ImmediateExecutor.INSTANCE);
    }

    @Override
    protected SslHandler newHandler(ByteBufAllocator allocator, boolean startTls, Executor executor) {
        return handler(context -> context.newHandler(allocator, executor), executor);
    }

    @Override
    protected SslHandler newHandler(ByteBufAllocator allocator, String host, int port, boolean startTls) {
        return newHandler(allocator, host, port, startTls, ImmediateExecutor.INSTANCE);
    }

    @Override
    protected SslHandler newHandler(
            ByteBufAllocator allocator, String host, int port, boolean startTls, Executor executor) {
        return handler(context -> context.newHandler(allocator, host, port, executor), executor);
    }

    /** The caller makes its own handler, so no record of this engine passes through our code. */
    private SSLEngine engine(Function<SslContext, SSLEngine> factory) {
        return withCurrent(factory, (context, admissions) -> {
            SSLEngine engine = configure(factory.apply(context));
            side.unwrapped().follow(engine, admissions);
            return engine;
        });
    }

    private SslHandler handler(Function<SslContext, SslHandler> factory, Executor executor) {
        return withCurrent(
                factory,
                (context, admissions) -> TrackedSslHandler.ofNative(
                        side, configure(factory.apply(context).engine()), admissions, executor));
    }

    /** What depends on the host: the name to send, and that with no name at all there is none to check. */
    private SSLEngine configure(SSLEngine engine) {
        if (isClient() && engine instanceof ReferenceCountedOpenSslEngine) {
            if (!side.sniHostNames().isEmpty() || side.policy().needsExplicitServerName(engine.getPeerHost())) {
                engine.setSSLParameters(side.policy().enforce(engine.getSSLParameters(), engine.getPeerHost()));
            } else if (engine.getPeerHost() == null) {
                SSLParameters parameters = engine.getSSLParameters();
                parameters.setEndpointIdentificationAlgorithm(null);
                engine.setSSLParameters(parameters);
            }
        }
        return engine;
    }

    private <T> T withCurrent(Function<SslContext, T> onJdk, BiFunction<SslContext, SessionTrustManager, T> onNative) {
        // Only the JDK's engine can show a hello to a hook.
        if (side.hasHelloHook()) {
            return onJdk.apply(jdk);
        }
        NativeContexts.Snapshot now = contexts.acquire();
        try {
            return now.context().equals(jdk) ? onJdk.apply(jdk) : onNative.apply(now.context(), now.admissions());
        } finally {
            ReferenceCountUtil.release(now.context());
        }
    }
}
