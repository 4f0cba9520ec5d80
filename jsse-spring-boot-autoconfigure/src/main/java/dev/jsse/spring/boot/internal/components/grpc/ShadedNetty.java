package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.TlsSide;
import io.grpc.ChannelCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettySslContextChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettySslContextServerCredentials;
import io.grpc.netty.shaded.io.netty.handler.ssl.ApplicationProtocolConfig;
import io.grpc.netty.shaded.io.netty.handler.ssl.ApplicationProtocolNames;
import io.grpc.netty.shaded.io.netty.handler.ssl.ClientAuth;
import io.grpc.netty.shaded.io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.grpc.netty.shaded.io.netty.handler.ssl.JdkSslContext;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import java.util.List;
import org.springframework.grpc.server.GrpcServerFactory;
import org.springframework.grpc.server.ShadedNettyGrpcServerFactory;

/** A side in the types of {@code grpc-netty-shaded}, which Boot prefers where another library has brought it. */
final class ShadedNetty {

    private ShadedNetty() {}

    static ChannelCredentials channelCredentials(TlsSide side) {
        return NettySslContextChannelCredentials.create(context(side, true));
    }

    /** A blank factory, for the state of Boot's to be copied into. */
    static GrpcServerFactory serverFactory(TlsSide side) {
        ServerCredentials credentials = NettySslContextServerCredentials.create(context(side, false));
        return new ShadedNettyGrpcServerFactory("", List.of(), null, null, TlsServerCredentials.ClientAuth.NONE) {
            @Override
            protected ServerCredentials credentials() {
                return credentials;
            }
        };
    }

    private static SslContext context(TlsSide side, boolean client) {
        return new JdkSslContext(
                side.sslContext(),
                client,
                side.cipherSuites(),
                IdentityCipherSuiteFilter.INSTANCE,
                new ApplicationProtocolConfig(
                        ApplicationProtocolConfig.Protocol.ALPN,
                        ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
                        ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
                        ApplicationProtocolNames.HTTP_2),
                switch (side.clientAuthentication()) {
                    case NONE -> ClientAuth.NONE;
                    case WANT -> ClientAuth.OPTIONAL;
                    case REQUIRE -> ClientAuth.REQUIRE;
                },
                side.protocols().toArray(new String[0]),
                false);
    }
}
