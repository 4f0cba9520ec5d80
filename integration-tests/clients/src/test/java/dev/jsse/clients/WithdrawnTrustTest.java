package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.PeerRefusedException;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** A {@code WebClient} stops calling a server whose CA was removed, also where it has only a bundle's managers. */
class WithdrawnTrustTest extends ClientTest {

    private final AtomicInteger connections = new AtomicInteger();
    private final AtomicInteger requests = new AtomicInteger();

    @ParameterizedTest
    @CsvSource({"bundle, true", "bundle, false", "component, true"})
    void neitherAPooledConnectionNorASessionOutlivesTheCa(String source, boolean keepAlive) throws Exception {
        properties.put("spring.http.clients.reactive.connector", "reactor");
        properties.put("spring.http.reactiveclient.connector", "reactor");
        if (source.equals("bundle")) {
            properties.put("spring.http.clients.ssl.bundle", "global-client");
            properties.put("spring.http.reactiveclient.ssl.bundle", "global-client");
        } else {
            turnOn("http");
        }
        Path trust = trust(CA);
        App app = closing(new App(TestedProvider.choose(properties)));
        app.autoConfigure(BootRows.REACTIVE).refresh();
        Row.Caller client = BootRows.webClient(app);
        URI server = serve(keepAlive);
        client.call(server);

        TestFiles.writeTrust(trust, CA, FOREIGN_CA);
        reload(app);
        for (int i = 0; i < 3; i++) {
            client.call(server);
        }
        // The pool may not have a connection back by the time of the next call.
        assertThat(connections.get() < requests.get())
                .as("a connection was reused")
                .isEqualTo(keepAlive);

        TestFiles.writeTrust(trust, FOREIGN_CA);
        reload(app);
        for (int i = 0; i < 4; i++) {
            assertThatThrownBy(() -> client.call(server)).hasMessageNotContaining("Timeout on blocking read");
        }
        assertThatThrownBy(() -> client.call(server)).hasStackTraceContaining(PeerRefusedException.class.getName());
        assertThat(requests).hasValue(4);
    }

    private static void reload(App app) {
        assertThat(app.getBean(TlsContexts.class).global().orElseThrow().reload())
                .isTrue();
    }

    private URI serve(boolean keepAlive) throws Exception {
        var tls = SslContextBuilder.forServer(SERVER.keys().getPrivate(), SERVER.certificate())
                .sslProvider(SslProvider.JDK)
                .build();
        DisposableServer server = HttpServer.create()
                .host(Loopback.ADDRESS.getHostAddress())
                .secure(spec -> spec.sslContext(tls))
                .doOnChannelInit((observer, channel, address) -> connections.incrementAndGet())
                .handle((request, response) -> {
                    requests.incrementAndGet();
                    return response.keepAlive(keepAlive).sendString(Mono.just(WebBackend.HELLO));
                })
                .bindNow();
        closing(server::disposeNow);
        return at(server.port());
    }
}
