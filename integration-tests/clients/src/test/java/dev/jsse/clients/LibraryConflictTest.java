package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.ftp.FtpsClients;
import dev.jsse.spring.boot.http.HttpsConnections;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import io.netty.handler.ssl.SslContextBuilder;
import jakarta.ws.rs.client.ClientBuilder;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.apache.commons.net.ftp.FTPSClient;
import org.apache.cxf.configuration.jsse.TLSClientParameters;
import org.apache.cxf.jaxrs.client.ClientConfiguration;
import org.apache.cxf.jaxrs.client.WebClient;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.apache.http.conn.ssl.NoopHostnameVerifier;
import org.apache.http.conn.ssl.SSLConnectionSocketFactory;
import org.apache.mina.filter.ssl.SslFilter;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kitteh.irc.client.library.Client;
import org.kitteh.irc.client.library.defaults.feature.network.NettyNetworkHandler;

/** Each way in which an application can give other TLS to a builder or a client that a component hands it. */
@Tag("slow")
class LibraryConflictTest extends ConflictFixture {

    private static final String NARROW = "TLS_AES_128_GCM_SHA256";
    private static final String BEYOND = "TLS_CHACHA20_POLY1305_SHA256";
    private static final TestCertificate MISNAMED =
            CA.issue("other").names("other.localhost").build();

    @Test
    void theJdksBuilderRefusesOtherTls() throws Exception {
        App app = start("http");
        assertQuiet(HttpRows.jdk(app.getBean(HttpClient.Builder.class).connectTimeout(Row.PATIENCE)));
        assertStops(
                () -> app.getBean(HttpClient.Builder.class)
                        .sslContext(FOREIGN_CONTEXT)
                        .build(),
                "http",
                "SSLContext");
        assertStops(
                () -> app.getBean(HttpClient.Builder.class)
                        .sslParameters(new SSLParameters(null, new String[] {TLS_1_2}))
                        .build(),
                "http",
                "protocols");
    }

    @Test
    void aConnectionKeepsTheHostCheckAndItsOwnFactoryIsAConflict() throws Exception {
        HttpsConnections https = start("http").getBean(HttpsConnections.class);
        assertQuiet(connection(https, own -> {}));
        assertRefuses(connection(https, own -> own.setHostnameVerifier((host, session) -> true)), misnamed());
        assertStops(
                () -> connection(https, own -> own.setSSLSocketFactory(FOREIGN_CONTEXT.getSocketFactory()))
                        .call(at(1)),
                "http",
                "socket factory");
    }

    @Test
    void apache4RefusesAContextOrAVerifierThatMayBeStricter() throws Exception {
        App app = start("http4");
        assertQuiet(HttpRows.http4(app, builder -> builder.useSystemProperties()));
        assertStops(
                () -> HttpRows.http4(app, builder -> builder.setSSLContext(FOREIGN_CONTEXT)), "http4", "setSSLContext");
        assertStops(
                () -> HttpRows.http4(app, builder -> builder.setSSLHostnameVerifier((host, session) -> false)),
                "http4",
                "setSSLHostnameVerifier");
        assertRefuses(
                HttpRows.http4(app, builder -> builder.setSSLHostnameVerifier(NoopHostnameVerifier.INSTANCE)),
                misnamed());
        assertThat(log).containsOnlyOnce("ssl.component.http4 replaces the host name verifier");
    }

    @Test
    void aTokenHandlerDoesNotHideWhatReplacesApachesTls() throws Exception {
        turnOn("http5");
        App app = start("http4");
        Row.Caller http4 = HttpRows.http4(
                app,
                builder -> builder.setUserTokenHandler(context -> null)
                        .setSSLSocketFactory(new SSLConnectionSocketFactory(FOREIGN_CONTEXT)));
        assertStops(() -> visit(http4, front(WireProtocols.HTTPS, FOREIGN_SERVER)), "http4", "socket factory");
        assertCallFails(
                HttpRows.http5(
                        app,
                        builder -> builder.setUserTokenHandler((route, context) -> null)
                                .setConnectionManager(new PoolingHttpClientConnectionManager())),
                "http5",
                "connection manager");
    }

    @Test
    void asyncHttpClientIgnoresWeakerOptionsAndRefusesAnEngineFactory() throws Exception {
        App app = start("ahc");
        assertQuiet(HttpRows.ahc(app, config -> config.setMaxConnections(9)));

        var nettys = SslContextBuilder.forClient().build();
        assertStops(() -> HttpRows.ahc(app, config -> config.setSslContext(nettys)), "ahc", "sslContext");
        assertStops(
                () -> HttpRows.ahc(app, config -> config.setEnabledProtocols(new String[] {TLS_1_3})),
                "ahc",
                "enabledProtocols");
        Row.Caller lax = HttpRows.ahc(
                app,
                config -> config.setUseInsecureTrustManager(true)
                        .setDisableHttpsEndpointIdentificationAlgorithm(true)
                        .setEnabledProtocols(new String[] {TLS_1_2}));
        assertContextWins(lax);
        assertRefuses(lax, misnamed());
        assertThat(log)
                .contains("ssl.component.ahc replaces AsyncHttpClient's own"
                        + " disableHttpsEndpointIdentificationAlgorithm, enabledProtocols,"
                        + " useInsecureTrustManager.");

        assertStops(
                () -> HttpRows.ahc(
                        app,
                        config -> config.setSslEngineFactory((all, host, port) -> {
                            SSLEngine engine = FOREIGN_CONTEXT.createSSLEngine(host, port);
                            engine.setUseClientMode(true);
                            return engine;
                        })),
                "ahc",
                "SslEngineFactory");
    }

    @Test
    void aChangeToCometdsClientIsReplacedOrRefused() throws Exception {
        App trusting = start("cometd");
        assertQuiet(HttpRows.cometd(trusting));
        cometdsFactory(trusting).setKeyStorePath(System.getProperty("javax.net.ssl.trustStore"));
        assertContextWins(HttpRows.cometd(trusting));
        assertThat(log).containsOnlyOnce("ssl.component.cometd replaces the keys or trust");
        cometdsFactory(trusting).setTrustStorePath(System.getProperty("javax.net.ssl.trustStore"));
        TlsTerminator server = front(WireProtocols.HTTPS, SERVER);
        assertStops(
                () -> trusting.getBean("cometdHttpClient", org.eclipse.jetty.client.HttpClient.class)
                        .GET(at(server.port())),
                "cometd",
                "The trust that the application gave");

        App changed = start("cometd");
        cometdsFactory(changed).reload(factory -> factory.setSslContext(FOREIGN_CONTEXT));
        assertCallFails(
                url -> changed.getBean("cometdHttpClient", org.eclipse.jetty.client.HttpClient.class)
                        .GET(url),
                "cometd",
                "A change to");
    }

    static Stream<Named<Consumer<ClientConfiguration>>> conduitChanges() {
        return Stream.of(
                Named.of("a request's parameters", client -> {
                    TLSClientParameters own = new TLSClientParameters();
                    own.setSslContext(PlainJsse.context(BOB, CA));
                    client.getRequestContext().put(TLSClientParameters.class.getName(), own);
                }),
                Named.of("a protocol", client -> parameters(client).setSecureSocketProtocol(TLS_1_2)),
                Named.of("suites", client -> parameters(client).setCipherSuites(List.of("TLS_AES_128_GCM_SHA256"))),
                Named.of("a verifier", client -> parameters(client).setHostnameVerifier((host, session) -> true)),
                Named.of("no host check", client -> parameters(client).setDisableCNCheck(true)));
    }

    @ParameterizedTest
    @MethodSource("conduitChanges")
    void eachChangeToAConduitFailsItsCalls(Consumer<ClientConfiguration> change) throws Exception {
        start("cxf");
        assertQuiet(server -> CxfRows.restClient(server).get(String.class));
        WebClient client =
                CxfRows.restClient(at(front(WireProtocols.HTTPS, SERVER).port()));
        change.accept(WebClient.getConfig(client));
        assertStops(() -> client.get(String.class), "cxf", "the conduit");
    }

    @Test
    void theStandardJaxRsBuilderHasTheContextUnlessItIsGivenOne() throws Exception {
        start("cxf");
        assertQuiet(jaxRs(ClientBuilder.newBuilder()));
        assertCallFails(jaxRs(ClientBuilder.newBuilder().sslContext(FOREIGN_CONTEXT)), "cxf", "the conduit");
    }

    @Test
    void kittehsBuilderRefusesAnotherNetworkHandler() {
        Client.Builder builder = start("irc")
                .getBean(Client.Builder.class)
                .server()
                .host("localhost")
                .then();
        assertStops(
                () -> builder.nick("bot").management().networkHandler(NettyNetworkHandler.getInstance()),
                "irc",
                "NetworkHandler");
    }

    @Test
    void anFtpsClientMayOnlyNarrowTheContext() throws Exception {
        config("cipher-suites", NARROW + ",TLS_AES_256_GCM_SHA384");
        config("secure-socket-protocols", TLS_1_3);
        FTPSClient client = start("ftp").getBean(FtpsClients.class).implicit();
        assertStops(() -> client.setEnabledProtocols(new String[] {TLS_1_2}), "ftp", "setEnabledProtocols");
        assertStops(() -> client.setEnabledCipherSuites(new String[] {BEYOND}), "ftp", "setEnabledCipherSuites");

        client.setEnabledCipherSuites(new String[] {NARROW});
        client.setEndpointCheckingEnabled(false);
        client.setHostnameVerifier((host, session) -> true);
        Row.Caller connect = server -> {
            try {
                client.connect(server.getHost(), server.getPort());
            } finally {
                client.disconnect();
            }
        };
        assertThat(visit(connect, front(WireProtocols.FTPS, SERVER)).suite()).isEqualTo(NARROW);
        assertRefuses(connect, front(WireProtocols.FTPS, MISNAMED));
    }

    @Test
    void aMinaFilterMayOnlyNarrowTheContext() throws Exception {
        identity(SERVER);
        config("cipher-suites", "TLS_AES_256_GCM_SHA384," + NARROW);
        config("secure-socket-protocols", TLS_1_3);
        config("server-parameters.client-authentication", "require");
        App app = start("mina");
        SslFilter client = app.getBean("minaClientSslFilter", SslFilter.class);
        SslFilter server = app.getBean("minaServerSslFilter", SslFilter.class);
        assertStops(() -> client.setEnabledProtocols(TLS_1_2), "mina", "setEnabledProtocols");
        assertStops(() -> client.setEnabledCipherSuites(BEYOND), "mina", "setEnabledCipherSuites");
        assertStops(() -> client.setEndpointIdentificationAlgorithm(""), "mina", "the host check");
        assertStops(() -> server.setNeedClientAuth(false), "mina", "client authentication");

        client.setEnabledCipherSuites(NARROW);
        assertThat(visit(SocketRows.mina(app), front(WireProtocols.ECHO, SERVER))
                        .suite())
                .isEqualTo(NARROW);
    }

    private TlsTerminator misnamed() {
        return front(WireProtocols.HTTPS, MISNAMED);
    }

    private Row.Caller jaxRs(ClientBuilder builder) {
        var client = closing(builder.build());
        return server -> client.target(server.resolve("/cxf/rest")).request().get(String.class);
    }

    private static TLSClientParameters parameters(ClientConfiguration client) {
        return client.getHttpConduit().getTlsClientParameters();
    }

    private static SslContextFactory.Client cometdsFactory(App app) {
        return app.getBean("cometdHttpClient", org.eclipse.jetty.client.HttpClient.class)
                .getSslContextFactory();
    }

    private static Row.Caller connection(HttpsConnections https, Consumer<HttpsURLConnection> own) {
        return HttpRows.page(url -> {
            HttpsURLConnection connection = (HttpsURLConnection) url.toURL().openConnection();
            own.accept(connection);
            try (InputStream in = https.configure(connection).getInputStream()) {
                return new String(in.readAllBytes(), StandardCharsets.UTF_8);
            }
        });
    }
}
