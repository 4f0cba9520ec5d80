package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.grpc.ChannelCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.NettySslContextChannelCredentials;
import io.grpc.netty.NettySslContextServerCredentials;
import java.util.List;
import org.springframework.grpc.server.GrpcServerFactory;
import org.springframework.grpc.server.NettyGrpcServerFactory;

/** A side in the types of {@code grpc-netty}. */
final class PlainNetty {

    private PlainNetty() {}

    static ChannelCredentials channelCredentials(TlsSide side) {
        return NettySslContextChannelCredentials.create(NettyContexts.client(side, true));
    }

    /** A blank factory, for the state of Boot's to be copied into. */
    static GrpcServerFactory serverFactory(TlsSide side) {
        ServerCredentials credentials = NettySslContextServerCredentials.create(NettyContexts.server(side, true));
        return new NettyGrpcServerFactory("", List.of(), null, null, TlsServerCredentials.ClientAuth.NONE) {
            @Override
            protected ServerCredentials credentials() {
                return credentials;
            }
        };
    }
}
