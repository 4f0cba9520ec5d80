package dev.jsse.rpc;

import dev.jsse.kit.AdapterRow;
import dev.jsse.kit.GuardContract;
import io.grpc.ManagedChannel;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.springframework.grpc.client.ClientInterceptorsConfigurer;
import org.springframework.grpc.client.GrpcChannelFactory;
import org.springframework.grpc.client.NettyGrpcChannelFactory;

/** Apart, because Boot 3.5 has no gRPC. */
@Tag("slow")
class GrpcGuardContractTest extends GuardContract {

    static Stream<AdapterRow<?>> rows() {
        return Stream.of(new AdapterRow<>(
                "grpc-client",
                GrpcChannelFactory.class,
                (app, at) -> new NettyGrpcChannelFactory(List.of(), new ClientInterceptorsConfigurer(app)),
                GrpcGuardContractTest::connect,
                null));
    }

    private static AutoCloseable connect(GrpcChannelFactory factory, URI at) {
        ManagedChannel channel = factory.createChannel(at.getAuthority());
        channel.getState(true);
        return channel::shutdownNow;
    }
}
