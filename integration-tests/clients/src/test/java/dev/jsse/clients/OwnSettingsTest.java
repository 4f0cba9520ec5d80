package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Proxies;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.cxf.transport.http.HTTPConduitConfigurer;
import org.apache.cxf.transports.http.configuration.HTTPClientPolicy;
import org.apache.hc.core5.http.HttpHost;
import org.asynchttpclient.Dsl;
import org.eclipse.jetty.client.HttpProxy;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kitteh.irc.client.library.feature.network.ProxyType;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.http.client.reactive.ClientHttpConnectorBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import reactor.netty.transport.ProxyProvider;

/** The application's proxies, pools and time-outs hold beside the context. */
@ExtendWith(OutputCaptureExtension.class)
class OwnSettingsTest extends ClientTest {

    private final Proxies proxy = closing(new Proxies());

    /** A builder bean of the application's, for each of Boot's libraries, that goes through the proxy. */
    static Stream<Named<Function<InetSocketAddress, Object>>> builders() {
        return Stream.of(
                Named.of(
                        "Apache factory",
                        at -> ClientHttpRequestFactoryBuilder.httpComponents()
                                .withHttpClientCustomizer(client -> client.setProxy(apache(at)))),
                Named.of(
                        "Apache connector",
                        at -> ClientHttpConnectorBuilder.httpComponents()
                                .withHttpClientCustomizer(client -> client.setProxy(apache(at)))),
                Named.of(
                        "Jetty factory",
                        at -> ClientHttpRequestFactoryBuilder.jetty().withHttpClientCustomizer(jetty(at))),
                Named.of(
                        "Jetty connector",
                        at -> ClientHttpConnectorBuilder.jetty().withHttpClientCustomizer(jetty(at))),
                Named.of(
                        "Reactor factory",
                        at -> ClientHttpRequestFactoryBuilder.reactor().withHttpClientCustomizer(reactor(at))),
                Named.of(
                        "Reactor connector",
                        at -> ClientHttpConnectorBuilder.reactor().withHttpClientCustomizer(reactor(at))),
                Named.of(
                        "JDK factory",
                        at -> ClientHttpRequestFactoryBuilder.jdk()
                                .withHttpClientCustomizer(client -> client.proxy(ProxySelector.of(at)))),
                Named.of(
                        "JDK connector",
                        at -> ClientHttpConnectorBuilder.jdk()
                                .withHttpClientCustomizer(client -> client.proxy(ProxySelector.of(at)))),
                Named.of(
                        "simple factory",
                        at -> ClientHttpRequestFactoryBuilder.simple()
                                .withCustomizer(factory -> factory.setProxy(new Proxy(Proxy.Type.HTTP, at)))));
    }

    static Stream<Row> apacheRows() {
        return HttpRows.all().filter(row -> row.component().matches("http[45]"));
    }

    static Stream<Row> bootRows() {
        return BootRows.all().filter(row -> !row.name().startsWith("RestTemplate"));
    }

    @ParameterizedTest
    @MethodSource("builders")
    void bootsClientsKeepTheirProxy(Function<InetSocketAddress, Object> own) throws Exception {
        Row.Caller client = BootRows.clientOn(this, own.apply(proxy.address()));
        assertGoesThroughProxy(client, WireProtocols.HTTPS);
    }

    @ParameterizedTest
    @MethodSource("bootRows")
    void bootsClientsKeepTheirLibraryAndReuseConnections(Row row, CapturedOutput log) throws Exception {
        App app = start(row);
        Object made = row.bootParts().equals(BootRows.REACTIVE)
                ? app.getBean(ClientHttpConnectorBuilder.class).build()
                : app.getBean(ClientHttpRequestFactoryBuilder.class).build();
        assertThat(made.getClass().getName()).containsIgnoringCase(row.name().replaceAll(".* on |-", ""));

        assertReusesConnections(row.maker().make(app));
        assertThat(log).doesNotContain("ssl.component.http");
    }

    /** Left alone, Apache's clients reuse no connection on which they have shown a certificate. */
    @ParameterizedTest
    @MethodSource("apacheRows")
    void apachesClientsReuseConnections(Row row) throws Exception {
        assertReusesConnections(row.maker().make(start(row)));
    }

    @ParameterizedTest
    @MethodSource("bootRows")
    void bootsClientsKeepTheirTimeOut(Row row) throws Exception {
        for (String prefix : List.of("clients", "client", "reactiveclient")) {
            properties.put("spring.http." + prefix + ".read-timeout", "100ms");
        }
        Row.Caller client = row.maker().make(start(row));
        TlsTerminator silent = front(WireProtocols.SILENT, SERVER);
        assertThatThrownBy(() -> client.call(at(silent.port())))
                .satisfies(failure -> assertThat(Stream.iterate(failure, Objects::nonNull, Throwable::getCause))
                        .anyMatch(cause -> cause.toString().matches("(?is).*(timeout|timed out|cancel).*")))
                .hasMessageNotContaining("blocking read");
    }

    @Test
    void apachesPoolKeepsItsSettings() throws Exception {
        // Only this pool knows the name, and takes it to loopback.
        var names = new org.apache.hc.client5.http.SystemDefaultDnsResolver() {
            @Override
            public InetAddress[] resolve(String host) {
                return new InetAddress[] {Loopback.ADDRESS};
            }
        };
        App app = start(
                "http",
                BootRows.IMPERATIVE,
                own -> own.registerBean(
                        ClientHttpRequestFactoryBuilder.class,
                        () -> ClientHttpRequestFactoryBuilder.httpComponents()
                                .withConnectionManagerCustomizer(pool -> pool.setDnsResolver(names))));
        TlsTerminator front = front(
                WireProtocols.HTTPS, CA.issue("pool").names("pool.localhost").build());
        BootRows.restClient(app).call(URI.create("https://pool.localhost:" + front.port()));
        assertThat(front.last().client()).isEqualTo("alice");
    }

    @Test
    void theBuildersTakeAProxy() throws Exception {
        List.of("http4", "http5", "ahc").forEach(this::turnOn);
        App app = start("http");
        InetSocketAddress at = proxy.address();
        for (Row.Caller client : List.of(
                HttpRows.jdk(app.getBean(HttpClient.Builder.class).proxy(ProxySelector.of(at))),
                HttpRows.http4(
                        app, own -> own.setProxy(new org.apache.http.HttpHost(at.getHostString(), at.getPort()))),
                HttpRows.http5(app, own -> own.setProxy(apache(at))),
                HttpRows.http5Async(app, own -> own.setProxy(apache(at))),
                HttpRows.ahc(app, own -> own.setProxyServer(Dsl.proxyServer(at.getHostString(), at.getPort()))))) {
            assertGoesThroughProxy(client, WireProtocols.HTTPS);
        }
    }

    @Test
    void cxfKeepsTheApplicationsConfigurer() throws Exception {
        HTTPConduitConfigurer own = (name, address, conduit) -> {
            HTTPClientPolicy policy = conduit.getClient() != null ? conduit.getClient() : new HTTPClientPolicy();
            policy.setProxyServer("127.0.0.1");
            policy.setProxyServerPort(proxy.port());
            conduit.setClient(policy);
        };
        start("cxf", App.NO_PARTS, app -> app.registerBean(HTTPConduitConfigurer.class, () -> own));
        assertGoesThroughProxy(server -> CxfRows.restClient(server).get(String.class), WireProtocols.HTTPS);
    }

    @Test
    void mailKeepsItsProxy() throws Exception {
        properties.put("spring.mail.host", "localhost");
        properties.put("spring.mail.properties.mail.smtp.proxy.host", "127.0.0.1");
        properties.put("spring.mail.properties.mail.smtp.proxy.port", proxy.port());
        assertGoesThroughProxy(MailRows.send(start("mail", MailRows.PARTS, app -> {})), WireProtocols.SMTP);
    }

    @Test
    void kittehKeepsItsProxy() throws Exception {
        assertGoesThroughProxy(
                SocketRows.kitteh(
                        start("irc"),
                        own -> own.proxy()
                                .proxyHost("127.0.0.1")
                                .proxyPort(proxy.port())
                                .proxyType(ProxyType.SOCKS_5)),
                WireProtocols.IRCS);
    }

    private void assertReusesConnections(Row.Caller client) {
        TlsTerminator front = front(WireProtocols.HTTPS, SERVER);
        // A pool may take a connection back only after the caller has its answer.
        await().pollInterval(Duration.ofMillis(1)).pollInSameThread().until(() -> {
            int before = front.connections();
            client.call(at(front.port()).resolve("/?keep"));
            return front.connections() == before;
        });
    }

    private void assertGoesThroughProxy(Row.Caller client, WireProtocol wire) throws Exception {
        TlsTerminator ours = front(wire, SERVER);
        TlsTerminator foreign = front(wire, FOREIGN_SERVER);
        assertThat(visit(client, ours).client()).isEqualTo("alice");
        assertRefuses(client, foreign);
        assertThat(proxy.tunnels).contains(ours.port(), foreign.port());
    }

    private static HttpHost apache(InetSocketAddress proxy) {
        return new HttpHost(proxy.getHostString(), proxy.getPort());
    }

    private static Consumer<org.eclipse.jetty.client.HttpClient> jetty(InetSocketAddress proxy) {
        return client -> client.getProxyConfiguration().addProxy(new HttpProxy(proxy.getHostString(), proxy.getPort()));
    }

    private static UnaryOperator<reactor.netty.http.client.HttpClient> reactor(InetSocketAddress proxy) {
        return client -> client.proxy(spec ->
                spec.type(ProxyProvider.Proxy.HTTP).host(proxy.getHostString()).port(proxy.getPort()));
    }
}
