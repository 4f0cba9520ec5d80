package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import dev.jsse.spring.boot.TlsContexts;
import io.rsocket.SocketAcceptor;
import io.rsocket.core.RSocketServer;
import io.rsocket.transport.ServerTransport;
import io.rsocket.transport.netty.client.TcpClientTransport;
import io.rsocket.transport.netty.server.CloseableChannel;
import io.rsocket.transport.netty.server.TcpServerTransport;
import io.rsocket.transport.netty.server.WebsocketServerTransport;
import io.rsocket.util.DefaultPayload;
import java.net.URI;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.messaging.rsocket.RSocketRequester;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;
import reactor.netty.tcp.TcpClient;
import reactor.netty.tcp.TcpServer;

/** Requesters from Boot's builder, and real RSocket servers for them. */
final class RSocketRows {

    /** Not the global ones, which end with each application that has a server. */
    private static final LoopResources LOOPS = LoopResources.create("backend", 1, true);

    static final String PARTS = "RSocket(Strategies|Requester)";
    static final WireProtocol TCP = wire(() -> TcpServerTransport.create(
            TcpServer.create().runOn(LOOPS).host("127.0.0.1").port(0)));
    static final WireProtocol WEBSOCKET = wire(() -> WebsocketServerTransport.create(
            HttpServer.create().runOn(LOOPS).host("127.0.0.1").port(0)));

    private RSocketRows() {}

    static Row tcp() {
        return row("tcp", TCP, (builder, at) -> builder.tcp(at.getHost(), at.getPort()));
    }

    static Stream<Row> all() {
        return Stream.of(
                tcp(),
                row(
                        "websocket",
                        WEBSOCKET,
                        (builder, at) -> builder.websocket(URI.create("wss://" + at.getAuthority()))));
    }

    private static Row row(
            String name, WireProtocol wire, BiFunction<RSocketRequester.Builder, URI, RSocketRequester> way) {
        return new Row("rsocket", name, wire, PARTS, Map.of(), app -> {
            RSocketRequester.Builder builder = app.getBean(RSocketRequester.Builder.class);
            boolean byHand = wire == TCP
                    && app.getBean(TlsContexts.class).ofComponent("rsocket").isEmpty();
            return at -> assertThat(RSocketServerTest.echo(
                            byHand
                                    ? builder.transport(TcpClientTransport.create(TcpClient.create()
                                            .host(at.getHost())
                                            .port(at.getPort())
                                            .secure()))
                                    : way.apply(builder, at)))
                    .isEqualTo("hello");
        });
    }

    private static WireProtocol wire(Supplier<ServerTransport<CloseableChannel>> transport) {
        Supplier<Integer> port = SingletonSupplier.of(() -> RSocketServer.create(SocketAcceptor.forRequestResponse(
                        request -> Mono.just(DefaultPayload.create(request.getDataUtf8()))))
                .bindNow(transport.get())
                .address()
                .getPort());
        return port::get;
    }
}
