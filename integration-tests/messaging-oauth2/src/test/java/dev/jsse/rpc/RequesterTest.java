package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.rsocket.loadbalance.LoadbalanceTarget;
import io.rsocket.loadbalance.RoundRobinLoadbalanceStrategy;
import io.rsocket.transport.netty.client.TcpClientTransport;
import io.rsocket.transport.netty.client.WebsocketClientTransport;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.messaging.rsocket.RSocketRequester;
import reactor.core.publisher.Flux;
import reactor.netty.tcp.TcpClient;

/** The ways of an application to come by a requester. */
class RequesterTest extends ClientTest {

    @Test
    @SuppressWarnings("deprecation")
    void everyWayThroughTheBuilderIsSecured() {
        RSocketRequester.Builder builder = start(RSocketRows.tcp()).getBean(RSocketRequester.Builder.class);
        TlsTerminator front = front(RSocketRows.TCP, SERVER);
        int port = front.port();
        List<RSocketRequester> requesters = new ArrayList<>();
        builder.apply(inner -> requesters.add(inner.tcp("localhost", port)));
        requesters.add(builder.setupData("hello").transport(TcpClientTransport.create("localhost", port)));
        requesters.add(builder.connectTcp("localhost", port).block(Row.PATIENCE));
        requesters.add(builder.transports(
                Flux.just(List.of(LoadbalanceTarget.from("one", TcpClientTransport.create("localhost", port))))
                        .concatWith(Flux.never()),
                new RoundRobinLoadbalanceStrategy()));
        assertThat(requesters).map(RSocketServerTest::echo).containsOnly("hello");
        assertThat(front.visits())
                .extracting(TlsTerminator.Visit::client)
                .containsExactly("alice", "alice", "alice", "alice");

        TlsTerminator foreign = front(RSocketRows.TCP, FOREIGN_SERVER);
        assertRefuses(at -> RSocketServerTest.echo(builder.tcp("localhost", at.getPort())), foreign);
        assertStops(() -> builder.websocket(URI.create("ws://localhost:" + port)), "rsocket", "wss://");
    }

    @Test
    @Tag("slow")
    void aWebSocketTransportOfTheApplicationsIsSecured() {
        RSocketRequester.Builder builder = start(RSocketRows.tcp()).getBean(RSocketRequester.Builder.class);
        TlsTerminator front = front(RSocketRows.WEBSOCKET, SERVER);
        RSocketServerTest.echo(builder.transport(WebsocketClientTransport.create("localhost", front.port())));
        assertThat(front.last().client()).isEqualTo("alice");
    }

    @Test
    void aTransportCanHaveAnotherContext() {
        Contexts.partner(this);
        App app = start(RSocketRows.tcp());
        TlsTerminator front = front(RSocketRows.TCP, FOREIGN_SERVER);
        TcpClient client = TcpClient.create()
                .host("localhost")
                .port(front.port())
                .secure(spec -> spec.sslContext(NettyContexts.client(Contexts.partnerOf(app), false)));
        RSocketServerTest.echo(
                app.getBean(RSocketRequester.Builder.class).transport(TcpClientTransport.create(client)));
        assertThat(front.last().client()).isEqualTo("bob");

        TcpClient foreign =
                TcpClient.create().host("localhost").port(front.port()).secure();
        assertStops(
                () -> app.getBean(RSocketRequester.Builder.class).transport(TcpClientTransport.create(foreign)),
                "rsocket",
                "TLS of its own");
    }

    @Test
    void aRequesterFromAnotherBuilderStopsStartUp() {
        int port = front(RSocketRows.TCP, SERVER).port();
        assertStops(
                () -> start(
                        "rsocket",
                        RSocketRows.PARTS,
                        own -> own.registerBean(
                                "plain",
                                RSocketRequester.class,
                                () -> RSocketRequester.builder().tcp("localhost", port))),
                "rsocket",
                "'plain'");
        start(
                "rsocket",
                RSocketRows.PARTS,
                own -> own.registerBean(
                        "secured",
                        RSocketRequester.class,
                        () -> own.getBean(RSocketRequester.Builder.class).tcp("localhost", port)));
    }
}
