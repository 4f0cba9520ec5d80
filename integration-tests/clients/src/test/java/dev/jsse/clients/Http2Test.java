package dev.jsse.clients;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import io.netty.handler.ssl.ClientAuth;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.ArrayList;
import java.util.List;
import org.asynchttpclient.DefaultAsyncHttpClientConfig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.http.client.reactive.ClientHttpConnectorBuilder;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.Http2SslContextSpec;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.server.HttpServer;
import reactor.netty.tcp.SslProvider;

/** A client that speaks HTTP/2 still does, also on the engines that a server name makes the context wrap. */
class Http2Test extends ClientTest {

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void clientsNegotiateHttp2(boolean withServerName) throws Exception {
        if (withServerName) {
            config("client-parameters.sni-host-names", "localhost");
        }
        List.of("http5", "ahc").forEach(this::turnOn);
        App app = start(
                "http",
                BootRows.REACTIVE,
                own -> own.registerBean(
                        ClientHttpConnectorBuilder.class,
                        () -> ClientHttpConnectorBuilder.reactor()
                                .withHttpClientCustomizer(
                                        client -> client.protocol(HttpProtocol.H2, HttpProtocol.HTTP11))));
        List<Row.Caller> clients = new ArrayList<>(List.of(
                BootRows.webClient(app),
                HttpRows.jdk(app.getBean(HttpClient.Builder.class)),
                HttpRows.http5Async(app, builder -> {})));
        if (ClassUtils.hasMethod(DefaultAsyncHttpClientConfig.class, "isHttp2Enabled")) {
            clients.add(HttpRows.ahc(app, config -> {}));
        }
        URI server = greetOnlyOverHttp2();
        for (Row.Caller client : clients) {
            client.call(server);
        }
    }

    private URI greetOnlyOverHttp2() {
        SslProvider.GenericSslContextSpec<?> tls = Http2SslContextSpec.forServer(
                        SERVER.keys().getPrivate(), SERVER.certificate())
                .configure(builder -> builder.trustManager(CA.certificate()).clientAuth(ClientAuth.REQUIRE));
        DisposableServer server = HttpServer.create()
                .host(Loopback.ADDRESS.getHostAddress())
                .protocol(HttpProtocol.H2, HttpProtocol.HTTP11)
                .secure(spec -> spec.sslContext(tls))
                .handle((request, response) -> response.sendString(
                        Mono.just(request.protocol().equals("HTTP/2.0") ? WebBackend.HELLO : request.protocol())))
                .bindNow();
        closing(server::disposeNow);
        return at(server.port());
    }
}
