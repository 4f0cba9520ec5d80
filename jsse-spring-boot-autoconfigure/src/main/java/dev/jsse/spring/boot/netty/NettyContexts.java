package dev.jsse.spring.boot.netty;

import dev.jsse.NativeCrypto;
import dev.jsse.TlsSide;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.natives.NativeLibraries;
import dev.jsse.spring.boot.internal.netty.TrackedJdkSslContext;
import dev.jsse.spring.boot.internal.tcnative.NativeSslContext;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import java.util.List;

/** A side as a Netty context: on tcnative where that is present and can carry the side, else on the JDK. */
public final class NettyContexts {

    private static final ApplicationProtocolConfig HTTP_2 = new ApplicationProtocolConfig(
            ApplicationProtocolConfig.Protocol.ALPN,
            ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
            ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
            ApplicationProtocolNames.HTTP_2,
            ApplicationProtocolNames.HTTP_1_1);

    private NettyContexts() {}

    /**
     * A context for clients, which follows rotation. Give each handler the host, as in {@code newHandler(allocator,
     * host, port)}.
     *
     * @param side a client side
     * @param http2 whether to offer HTTP/2 and HTTP/1.1 by ALPN
     */
    public static SslContext client(TlsSide side, boolean http2) {
        return context(side, true, http2);
    }

    /**
     * As {@link #client}, for a library that takes engines and makes its own handler. It is always on the JDK, since a
     * bare engine of tcnative can't explain a failed handshake.
     */
    public static SslContext clientEngines(TlsSide side, boolean http2) {
        return jdk(side, true, http2);
    }

    /**
     * A context for servers, which follows rotation.
     *
     * @param side a server side
     * @param http2 whether to accept HTTP/2 and HTTP/1.1 by ALPN
     */
    public static SslContext server(TlsSide side, boolean http2) {
        return context(side, false, http2);
    }

    /** The side's client authentication, for a library that asks for it apart from the context. */
    public static ClientAuth clientAuth(TlsSide side) {
        return switch (side.clientAuthentication()) {
            case NONE -> ClientAuth.NONE;
            case WANT -> ClientAuth.OPTIONAL;
            case REQUIRE -> ClientAuth.REQUIRE;
        };
    }

    private static SslContext context(TlsSide side, boolean client, boolean http2) {
        if (!(side instanceof DefaultTlsSide ours)) {
            return jdk(side, client, http2);
        }
        // All callers share it, since native memory is held until the side closes, and so that it can be recognised.
        boolean tcnative = ours.nativeCrypto() != NativeCrypto.OFF && NativeLibraries.hasTcnative();
        return ours.attachment(List.of(NettyContexts.class, client, http2), SslContext.class, () -> {
            SslContext jdk = jdk(side, client, http2);
            return tcnative ? new NativeSslContext(ours, jdk, http2 ? HTTP_2 : null) : jdk;
        });
    }

    private static SslContext jdk(TlsSide side, boolean client, boolean http2) {
        return new TrackedJdkSslContext(side, client, clientAuth(side), http2 ? HTTP_2 : null);
    }
}
