package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import io.grpc.BindableService;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.grpc.client.GrpcChannelFactory;
import org.springframework.grpc.server.DefaultGrpcServerFactory;
import org.springframework.grpc.server.GrpcServerFactory;
import org.springframework.grpc.server.NettyGrpcServerFactory;
import org.springframework.grpc.server.ServerBuilderCustomizer;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;

class GrpcServerTest extends RpcServerContract {

    private static final byte[] GREETING = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n".getBytes(StandardCharsets.US_ASCII);

    private int port;

    @Override
    String component() {
        return "grpc-server";
    }

    @Override
    String bootSsl() {
        return "spring.grpc.server.ssl";
    }

    @Override
    String required() {
        return "require";
    }

    @BeforeEach
    void listen() {
        properties.put("spring.grpc.server.port", 0);
        properties.put("spring.grpc.server.address", "127.0.0.1");
        properties.put("spring.grpc.server.shutdown.grace-period", "0s");
    }

    @Override
    App startServer() {
        return listening(startWith(own -> {}));
    }

    void chooseNetty(App app) {
        GrpcFixture.hideShadedNetty(app);
    }

    @Override
    SSLSession visit(Peer peer) throws IOException {
        return peer.visit(port, GREETING, "h2");
    }

    @Test
    @Tag("slow")
    void twoFlagsSecureBothEnds() {
        config("server-parameters.client-authentication", "require");
        turnOn("grpc-client");
        App app = listening(start("grpc-server", "(GrpcServer|" + GrpcFixture.CLIENT_PARTS + ")", this::service));
        GrpcFixture.call(app.getBean(GrpcChannelFactory.class).createChannel("localhost:" + port));
        assertThatThrownBy(() -> GrpcFixture.call(io.grpc.netty.NettyChannelBuilder.forAddress("localhost", port)
                        .usePlaintext()
                        .build()))
                .hasMessageContaining("UNAVAILABLE");
    }

    @Test
    @Tag("slow")
    void aCustomizerCannotReplaceTheContext() {
        java.io.File file = identity(SERVER).toFile();
        @SuppressWarnings("rawtypes") // It serves both builds of Netty.
        ServerBuilderCustomizer customizer = builder -> builder.useTransportSecurity(file, file);
        assertThatThrownBy(() -> startWith(own -> own.registerBean(ServerBuilderCustomizer.class, () -> customizer)))
                .rootCause()
                .hasMessageContaining("Cannot change security");
    }

    @Test
    void aFactoryThatItCanNotSecureStopsStartUp() {
        assertStops(
                () -> start(
                        "grpc-server",
                        App.NO_PARTS,
                        own -> own.registerBean(
                                "mine",
                                GrpcServerFactory.class,
                                () -> new DefaultGrpcServerFactory<NettyServerBuilder>("127.0.0.1:0", List.of()))),
                "grpc-server",
                "'mine'");
        assertStops(
                () -> start(
                        "grpc-server",
                        App.NO_PARTS,
                        own -> own.registerBean(
                                GrpcServerFactory.class,
                                () -> new NettyGrpcServerFactory(
                                        "unix:" + folder.resolve("socket"), List.of(), null, null, null))),
                "grpc-server",
                "Unix socket");
    }

    private App startWith(Consumer<App> ownBeans) {
        return start("grpc-server", "GrpcServer", ownBeans.andThen(this::service));
    }

    private void service(App app) {
        chooseNetty(app);
        app.registerBean(BindableService.class, () -> new HealthStatusManager().getHealthService());
    }

    private App listening(App app) {
        port = app.getBean(GrpcServerLifecycle.class).getPort();
        return app;
    }
}
