package dev.jsse.rpc;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import io.grpc.Server;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;

/** The flag is on, and the only server is one that the application built. */
class GrpcOwnServerTest extends ClientTest {

    @Test
    void aNetworkServerStopsStartUp() throws IOException {
        Server plain = NettyServerBuilder.forAddress(new InetSocketAddress(Loopback.ADDRESS, 0))
                .build()
                .start();
        assertStops(() -> startWith(plain), "grpc-server", "secures nothing");
    }

    @Test
    void anInProcessServerStarts() throws IOException {
        startWith(InProcessServerBuilder.forName("own").build().start());
    }

    private void startWith(Server server) {
        closing(server::shutdownNow);
        start("grpc-server", App.NO_PARTS, own -> own.registerBean(Server.class, () -> server));
    }
}
