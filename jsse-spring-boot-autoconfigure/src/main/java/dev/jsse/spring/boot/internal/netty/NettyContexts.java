package dev.jsse.spring.boot.internal.netty;

import dev.jsse.TlsSide;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;

/** A side as a Netty context. */
public final class NettyContexts {

    private static final ApplicationProtocolConfig HTTP_2 = new ApplicationProtocolConfig(
            ApplicationProtocolConfig.Protocol.ALPN,
            ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
            ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
            ApplicationProtocolNames.HTTP_2,
            ApplicationProtocolNames.HTTP_1_1);

    private NettyContexts() {}

    /** With {@code http2}, it offers HTTP/2 and HTTP/1.1 by ALPN. */
    public static SslContext client(TlsSide side, boolean http2) {
        return context(side, true, http2);
    }

    /** With {@code http2}, it accepts HTTP/2 and HTTP/1.1 by ALPN. */
    public static SslContext server(TlsSide side, boolean http2) {
        return context(side, false, http2);
    }

    /** Netty sets suites, protocols and client authentication on each engine; only this constructor takes all three. */
    private static SslContext context(TlsSide side, boolean client, boolean http2) {
        ClientAuth authentication = switch (side.clientAuthentication()) {
            case NONE -> ClientAuth.NONE;
            case WANT -> ClientAuth.OPTIONAL;
            case REQUIRE -> ClientAuth.REQUIRE;
        };
        return new JdkSslContext(
                side.sslContext(),
                client,
                side.cipherSuites(),
                IdentityCipherSuiteFilter.INSTANCE,
                http2 ? HTTP_2 : null,
                authentication,
                side.protocols().toArray(new String[0]),
                false);
    }
}
