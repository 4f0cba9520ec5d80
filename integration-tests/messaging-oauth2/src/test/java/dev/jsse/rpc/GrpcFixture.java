package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import dev.jsse.testing.Unchecked;
import io.grpc.ManagedChannel;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLSocket;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.util.function.SingletonSupplier;

/** A real gRPC server with the health service, and a call of it. */
final class GrpcFixture {

    private static final Supplier<Integer> PORT = SingletonSupplier.of(() ->
            Unchecked.get(() -> NettyServerBuilder.forAddress(new InetSocketAddress(Loopback.ADDRESS, 0))
                    .addService(new HealthStatusManager().getHealthService())
                    .build()
                    .start()
                    .getPort()));

    static final WireProtocol WIRE = PORT::get;
    static final String CLIENT_PARTS = "(GrpcClient|CompositeChannelFactory)";

    private GrpcFixture() {}

    /** Both builds of Netty are on the class path, and Boot would prefer the shaded one. */
    static void hideShadedNetty(App app) {
        app.setClassLoader(new FilteredClassLoader("io.grpc.netty.shaded"));
    }

    static void speakHttp2(SSLSocket server) {
        server.setHandshakeApplicationProtocolSelector((socket, offered) -> "h2");
    }

    static void call(ManagedChannel channel) {
        try {
            assertThat(HealthGrpc.newBlockingStub(channel)
                            .withDeadlineAfter(Row.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                            .check(HealthCheckRequest.getDefaultInstance())
                            .getStatus())
                    .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);
        } finally {
            channel.shutdownNow();
        }
    }
}
