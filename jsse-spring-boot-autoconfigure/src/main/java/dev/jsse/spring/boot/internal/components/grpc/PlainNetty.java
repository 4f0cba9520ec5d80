package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.grpc.ChannelCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.NettySslContextChannelCredentials;
import io.grpc.netty.NettySslContextServerCredentials;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import java.util.List;
import org.springframework.grpc.server.GrpcServerFactory;
import org.springframework.grpc.server.NettyGrpcServerFactory;

/** A side in the types of {@code grpc-netty}. */
final class PlainNetty {

    private PlainNetty() {}

    static ChannelCredentials channelCredentials(TlsSide side) {
        return NettySslContextChannelCredentials.create(context(side, true));
    }

    /** A blank factory, for the state of Boot's to be copied into. */
    static GrpcServerFactory serverFactory(TlsSide side) {
        ServerCredentials credentials = NettySslContextServerCredentials.create(context(side, false));
        return new NettyGrpcServerFactory("", List.of(), null, null, TlsServerCredentials.ClientAuth.NONE) {
            @Override
            protected ServerCredentials credentials() {
                return credentials;
            }
        };
    }

    /** Never on tcnative: gRPC takes bare engines, and a native one can't say why its handshake failed. */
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
                NettyContexts.clientAuth(side),
                side.protocols().toArray(new String[0]),
                false);
    }
}
