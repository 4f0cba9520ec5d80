package dev.jsse.spring.boot.internal.components.jsse;

import dev.jsse.ForwardingContextSpi;
import dev.jsse.TlsSide;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.security.Provider;
import java.security.SecureRandom;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * Gets a side into a library that takes only Netty's {@link SslContextBuilder}. Given managers, the builder would make
 * a context of its own, whose sessions outlive withdrawn trust. Given this provider, which is never registered, it gets
 * the side's.
 */
public final class NettyProvider extends Provider {

    private static final long serialVersionUID = 1;

    private NettyProvider(TlsSide side, @Nullable String host) {
        super("JsseSide", "1", "One side of a TLS context");
        putService(new Service(this, "SSLContext", "TLS", Spi.class.getName(), null, null) {
            @Override
            public Object newInstance(@Nullable Object parameter) {
                return new Spi(side.sslContext(), host);
            }
        });
    }

    /** The host is the server's name, for a library that leaves it out when it asks for an engine. */
    public static SslContextBuilder apply(SslContextBuilder builder, TlsSide side, @Nullable String host) {
        return builder.sslProvider(SslProvider.JDK)
                .sslContextProvider(new NettyProvider(side, host))
                .protocols(side.protocols())
                .ciphers(side.cipherSuites(), IdentityCipherSuiteFilter.INSTANCE)
                .endpointIdentificationAlgorithm(side.hostnameVerification() ? "HTTPS" : null);
    }

    private static final class Spi extends ForwardingContextSpi {

        private final @Nullable String knownHost;

        Spi(SSLContext context, @Nullable String knownHost) {
            super(() -> context);
            this.knownHost = knownHost;
        }

        /** The side has its own keys and trust. */
        @Override
        protected void engineInit(
                KeyManager @Nullable [] keys, TrustManager @Nullable [] trust, @Nullable SecureRandom random) {}

        @Override
        protected SSLEngine engineCreateSSLEngine() {
            return engineCreateSSLEngine(null, -1);
        }

        @Override
        protected SSLEngine engineCreateSSLEngine(@Nullable String host, int port) {
            return super.engineCreateSSLEngine(host == null ? knownHost : host, port);
        }
    }
}
