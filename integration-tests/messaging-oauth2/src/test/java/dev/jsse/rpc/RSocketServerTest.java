package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import java.io.IOException;
import java.net.URI;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.rsocket.context.RSocketServerBootstrap;
import org.springframework.boot.rsocket.netty.NettyRSocketServerFactory;
import org.springframework.boot.rsocket.server.RSocketServer;
import org.springframework.boot.web.server.Ssl;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.rsocket.RSocketRequester;
import org.springframework.stereotype.Controller;
import org.springframework.test.util.ReflectionTestUtils;

class RSocketServerTest extends RpcServerContract {

    static final String PARTS = "RSocket(Server|Messaging|Strategies|Requester)";

    /** A frame that is no SETUP, to which the server answers with an error. */
    private static final byte[] GREETING = {0, 0, 6, 0, 0, 0, 1, 0x24, 0};

    private int port;

    @Controller
    static class Echo {
        @MessageMapping("echo")
        String echo(String text) {
            return text;
        }
    }

    @Override
    String component() {
        return "rsocket";
    }

    @Override
    String bootSsl() {
        return "spring.rsocket.server.ssl";
    }

    @Override
    String required() {
        return "need";
    }

    @BeforeEach
    void listen() {
        properties.put("spring.rsocket.server.port", 0);
        properties.put("spring.rsocket.server.address", "127.0.0.1");
    }

    @Override
    App startServer() {
        App app = start("rsocket", PARTS, own -> own.registerBean(Echo.class));
        port = ((RSocketServer) ReflectionTestUtils.getField(app.getBean(RSocketServerBootstrap.class), "server"))
                .address()
                .getPort();
        return app;
    }

    @Override
    SSLSession visit(Peer peer) throws IOException {
        return peer.visit(port, GREETING);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "websocket"})
    @Tag("slow")
    void theOneFlagSecuresBothEnds(String transport) {
        config("server-parameters.client-authentication", "require");
        properties.put("spring.rsocket.server.transport", transport);
        RSocketRequester.Builder builder = startServer().getBean(RSocketRequester.Builder.class);
        boolean tcp = transport.equals("tcp");
        assertThat(echo(
                        tcp
                                ? builder.tcp("localhost", port)
                                : builder.websocket(URI.create("wss://localhost:" + port))))
                .isEqualTo("hello");
        RSocketRequester.Builder plain = RSocketRequester.builder();
        assertThatThrownBy(() -> echo(
                        tcp ? plain.tcp("localhost", port) : plain.websocket(URI.create("ws://localhost:" + port))))
                .hasMessageNotContaining("Timeout");
    }

    @Test
    void aFactoryWithItsOwnSslStopsStartUp() {
        assertStops(
                () -> start(
                        "rsocket",
                        PARTS,
                        own -> own.registerBean("mine", NettyRSocketServerFactory.class, () -> {
                            NettyRSocketServerFactory factory = new NettyRSocketServerFactory();
                            factory.setAddress(Loopback.ADDRESS);
                            factory.setSsl(new Ssl());
                            return factory;
                        })),
                "rsocket",
                "'mine'");
    }

    static String echo(RSocketRequester requester) {
        try {
            return requester
                    .route("echo")
                    .data("hello")
                    .retrieveMono(String.class)
                    .block(Row.PATIENCE);
        } finally {
            requester.dispose();
        }
    }
}
