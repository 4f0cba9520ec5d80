package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.SSLContextParameters;
import dev.jsse.kit.App;
import dev.jsse.kit.Row;
import dev.jsse.testing.TestFiles;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.apache.hc.client5.http.config.TlsConfig;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.ssl.TLS;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.http.client.reactive.ClientHttpConnectorBuilder;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** Each way in which an application can give Boot's clients other TLS than the context. */
@SuppressWarnings("removal")
class BootConflictTest extends ConflictFixture {

    record Eager(RestClient.Builder client) implements BeanPostProcessor {}

    record Patient(ObjectProvider<RestClient.Builder> client) implements BeanPostProcessor {}

    static Stream<Named<Object>> customized() throws SSLException {
        SslContextFactory.Client jettys = new SslContextFactory.Client();
        jettys.setTrustStore(TestFiles.trustStore("JKS", FOREIGN_CA));
        SslContext nettys = SslContextBuilder.forClient()
                .trustManager(FOREIGN_CA.certificate())
                .build();
        return Stream.of(
                Named.of(
                        "Jetty's trust",
                        ClientHttpRequestFactoryBuilder.jetty()
                                .withHttpClientCustomizer(client -> client.setSslContextFactory(jettys))),
                Named.of(
                        "Reactor's trust",
                        ClientHttpRequestFactoryBuilder.reactor()
                                .withHttpClientCustomizer(client -> client.secure(spec -> spec.sslContext(nettys)))),
                Named.of(
                        "JDK factory",
                        ClientHttpRequestFactoryBuilder.jdk()
                                .withHttpClientCustomizer(client -> client.sslContext(FOREIGN_CONTEXT))),
                Named.of(
                        "JDK connector",
                        ClientHttpConnectorBuilder.jdk()
                                .withHttpClientCustomizer(client -> client.sslContext(FOREIGN_CONTEXT))),
                Named.of(
                        "JDK protocols",
                        ClientHttpRequestFactoryBuilder.jdk()
                                .withHttpClientCustomizer(client ->
                                        client.sslParameters(new SSLParameters(null, new String[] {TLS_1_3})))),
                Named.of(
                        "Apache's pool",
                        ClientHttpRequestFactoryBuilder.httpComponents()
                                .withConnectionManagerCustomizer(pool ->
                                        pool.setTlsSocketStrategy(new DefaultClientTlsStrategy(FOREIGN_CONTEXT)))),
                Named.of(
                        "Apache's strategy factory",
                        ClientHttpRequestFactoryBuilder.httpComponents()
                                .withTlsSocketStrategyFactory(bundle -> new DefaultClientTlsStrategy(FOREIGN_CONTEXT))),
                Named.of(
                        "Apache's async pool",
                        ClientHttpConnectorBuilder.httpComponents()
                                .withConnectionManagerCustomizer(
                                        pool -> pool.setTlsStrategy(new DefaultClientTlsStrategy(FOREIGN_CONTEXT)))));
    }

    @ParameterizedTest
    @MethodSource("customized")
    void aCustomizersTlsThatMayBeStricterIsAConflict(Object builder) {
        assertStops(() -> on(builder), "http", "The TLS settings of a customizer");
    }

    @Test
    void theContextReplacesACustomizersOlderProtocols() throws Exception {
        Row.Caller client = on(ClientHttpRequestFactoryBuilder.jdk()
                .withHttpClientCustomizer(own -> own.sslParameters(new SSLParameters(null, new String[] {TLS_1_2}))));
        assertContextWins(client);
        assertThat(visit(client, front(WireProtocols.HTTPS, SERVER)).protocol()).isEqualTo(TLS_1_3);
    }

    @Test
    void apachesTlsConfigNarrowsTheProtocols() throws Exception {
        TlsConfig newer = TlsConfig.custom().setSupportedProtocols(TLS.V_1_3).build();
        for (Object builder : new Object[] {
            ClientHttpRequestFactoryBuilder.httpComponents()
                    .withConnectionManagerCustomizer(pool -> pool.setDefaultTlsConfig(newer)),
            ClientHttpConnectorBuilder.httpComponents()
                    .withConnectionManagerCustomizer(pool -> pool.setDefaultTlsConfig(newer))
        }) {
            Row.Caller client = on(builder);
            assertQuiet(client);
            assertRefuses(
                    client,
                    front(WireProtocols.HTTPS, SERVER, only -> only.setEnabledProtocols(new String[] {TLS_1_2})));
        }
    }

    @Test
    void reactorMayBeGivenOurOwnContextWithAHandshakeTimeout() throws Exception {
        turnOn("netty");
        assertQuiet(BootRows.restClient(start(
                "http",
                BootRows.IMPERATIVE,
                app -> app.registerBean(
                        ClientHttpRequestFactoryBuilder.class,
                        () -> ClientHttpRequestFactoryBuilder.reactor()
                                .withHttpClientCustomizer(client -> client.secure(
                                        spec -> spec.sslContext(app.getBean("nettyClientSslContext", SslContext.class))
                                                .handshakeTimeout(Row.PATIENCE)))))));
    }

    @Test
    void aCustomizerWithNoTlsGetsNoWarning() throws Exception {
        assertQuiet(on(ClientHttpRequestFactoryBuilder.jdk()
                .withHttpClientCustomizer(client -> client.connectTimeout(Row.PATIENCE))));
        assertQuiet(on(ClientHttpRequestFactoryBuilder.httpComponents()
                .withConnectionManagerCustomizer(pool -> pool.setMaxConnTotal(3))));
    }

    @Test
    void apachesTlsConfigDoesNotWidenTheProtocols() throws Exception {
        config("secure-socket-protocols", TLS_1_3);
        TlsConfig older = TlsConfig.custom().setSupportedProtocols(TLS.V_1_2).build();
        for (Object builder : new Object[] {
            ClientHttpRequestFactoryBuilder.httpComponents()
                    .withConnectionManagerCustomizer(pool -> pool.setDefaultTlsConfig(older)),
            ClientHttpConnectorBuilder.httpComponents()
                    .withConnectionManagerCustomizer(pool -> pool.setDefaultTlsConfig(older))
        }) {
            Row.Caller client = on(builder);
            assertThat(visit(client, front(WireProtocols.HTTPS, SERVER)).protocol())
                    .isEqualTo(TLS_1_3);
            assertRefuses(
                    client,
                    front(WireProtocols.HTTPS, SERVER, only -> only.setEnabledProtocols(new String[] {TLS_1_2})));
        }
        assertThat(log).contains("ssl.component.http replaces the protocols and suites");
    }

    @Test
    void aClientThatACustomizerPutsIntoTheFactoryIsSecured() throws Exception {
        assertQuiet(on(ClientHttpRequestFactoryBuilder.httpComponents()
                .withCustomizer(factory -> factory.setHttpClient(closing(HttpClients.createSystem())))));
    }

    @Test
    void aFactoryOrConnectorWithTlsOfItsOwnFailsItsCalls() throws Exception {
        App app = start("http", BootRows.IMPERATIVE + "|" + BootRows.REACTIVE, own -> {});
        ClientHttpRequestFactory boots =
                app.getBean(ClientHttpRequestFactoryBuilder.class).build();
        assertQuiet(caller(app.getBean(RestClient.Builder.class)
                .clone()
                .requestFactory(new BufferingClientHttpRequestFactory(boots))));
        assertQuiet(BootRows.webClient(app));

        assertCallFails(
                caller(app.getBean(RestClient.Builder.class)
                        .clone()
                        .apply(builder -> builder.requestFactory(new JdkClientHttpRequestFactory(foreignClient())))),
                "http",
                "JdkClientHttpRequestFactory");

        WebClient web = app.getBean(WebClient.Builder.class)
                .clientConnector(new JdkClientHttpConnector(foreignClient()))
                .build();
        assertCallFails(
                HttpRows.page(url ->
                        web.get().uri(url).retrieve().bodyToMono(String.class).block(Row.PATIENCE)),
                "http",
                "JdkClientHttpConnector");
    }

    @Test
    void aRestTemplateTakesASuppliedFactory() throws Exception {
        App app = start("http", BootRows.IMPERATIVE, own -> {});
        Object builder = call(app.getBean("restTemplateBuilder"), "defaultMessageConverters");
        Supplier<ClientHttpRequestFactory> boots = () -> new BufferingClientHttpRequestFactory(
                app.getBean(ClientHttpRequestFactoryBuilder.class).build());
        assertQuiet(caller(template(call(builder, "requestFactory", boots))));

        Supplier<ClientHttpRequestFactory> own = () -> new JdkClientHttpRequestFactory(foreignClient());
        RestTemplate supplied =
                template(call(call(builder, "requestFactory", own), "readTimeout", Duration.ofMinutes(1)));
        assertCallFails(caller(supplied), "http", "ssl.component.http.except");
    }

    /** Given only a bundle, the simple factory would refuse the list. */
    @Test
    void aRestTemplateKeepsTheContextOnALibraryOfItsChoice() throws Exception {
        config("secure-socket-protocols", TLS_1_3);
        Object builder = start("http", BootRows.IMPERATIVE, own -> {}).getBean("restTemplateBuilder");
        assertQuiet(caller(template(call(builder, "requestFactory", SimpleClientHttpRequestFactory.class))));
        Object withoutBundle = call(builder, "sslBundle", (Object) null);
        assertQuiet(
                caller(template(call(withoutBundle, "requestFactoryBuilder", ClientHttpRequestFactoryBuilder.jdk()))));

        RestTemplate changed = template(builder);
        changed.setRequestFactory(new JdkClientHttpRequestFactory(foreignClient()));
        assertCallFails(caller(changed), "http", "ssl.component.http.except");
    }

    @ParameterizedTest
    @ValueSource(classes = {RestClient.Builder.class, HttpClient.Builder.class})
    void aContextThatNeedsItsOwnClientStopsWithAFix(Class<?> client) {
        properties.clear();
        assertStops(
                () -> start("http", BootRows.IMPERATIVE, vault(app -> app.getBean(client))),
                "http",
                "RestClient.builder()");
    }

    @Test
    void aContextMayFetchItsKeysWithAClientThatHasAnother() {
        properties.clear();
        properties.putAll(Map.of(
                "ssl.contexts.vault.key-managers.key-store.resource",
                identity(ALICE).toString(),
                "ssl.contexts.vault.trust-managers.key-store.resource",
                trust(CA).toString(),
                "ssl.component.http.ssl-context-parameters-ref",
                "vault",
                "ssl.component.http.use-global-ssl-context-parameters",
                false));
        var vault = front(WireProtocols.HTTPS, SERVER);
        start(
                "http",
                BootRows.IMPERATIVE,
                vault(app -> app.getBean(RestClient.Builder.class)
                        .build()
                        .get()
                        .uri(at(vault.port()).resolve("/hello"))
                        .retrieve()
                        .body(String.class)));
        assertThat(vault.last().client()).isEqualTo("alice");
    }

    @Test
    void aParentsBuildersStopStartUpUnlessTheParentSecuresThem() throws Exception {
        App plain = closing(new App(Map.of())).autoConfigure(BootRows.IMPERATIVE);
        plain.refresh();
        assertStops(
                () -> start("http", BootRows.IMPERATIVE, child -> child.setParent(plain)), "http", "parent context");

        App secured = start("http", BootRows.IMPERATIVE, own -> {});
        assertContextWins(BootRows.restClient(start("http", BootRows.IMPERATIVE, child -> child.setParent(secured))));
    }

    @Test
    void aPostProcessorThatInjectsAClientStopsStartUpWithAFix() throws Exception {
        assertStops(
                () -> start("http", BootRows.IMPERATIVE, app -> app.register(Eager.class)), "http", "ObjectProvider");
        assertQuiet(BootRows.restClient(start("http", BootRows.IMPERATIVE, app -> app.register(Patient.class))));
    }

    private static Consumer<App> vault(Consumer<App> fetch) {
        return app -> app.registerBean("sslContextParameters", SSLContextParameters.class, () -> {
            fetch.accept(app);
            return new SSLContextParameters();
        });
    }

    private Row.Caller on(Object builder) {
        return BootRows.clientOn(this, builder);
    }

    private static HttpClient foreignClient() {
        return HttpClient.newBuilder().sslContext(FOREIGN_CONTEXT).build();
    }

    /** The package of the template's builder differs between the lines. */
    private static Object call(Object builder, String method, Object... arguments) {
        return ReflectionTestUtils.invokeMethod(builder, builder.getClass(), method, arguments);
    }

    private static RestTemplate template(Object builder) {
        return (RestTemplate) call(builder, "build");
    }

    private static Row.Caller caller(RestTemplate client) {
        return HttpRows.page(url -> client.getForObject(url, String.class));
    }

    private static Row.Caller caller(RestClient.Builder builder) {
        RestClient client = builder.build();
        return HttpRows.page(url -> client.get().uri(url).retrieve().body(String.class));
    }
}
