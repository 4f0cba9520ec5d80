package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.ftp.FtpsClients;
import jakarta.mail.Session;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.net.ftp.FTPSClient;
import org.apache.cxf.configuration.jsse.TLSClientParameters;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManager;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.http.impl.conn.BasicHttpClientConnectionManager;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kitteh.irc.client.library.Client;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.client.RestClient;

/** A conflicting TLS setting for the same client stops start-up, or is at least named in the log. */
@ExtendWith(OutputCaptureExtension.class)
class ConflictTest extends ClientTest {

    private static final boolean BOOT_3 = SpringBootVersion.getVersion().startsWith("3.");

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBundleForBootsClientsStopsStartUpEvenIfBeansAreLazy(boolean reactive) {
        String key = "spring.http." + (BOOT_3 ? reactive ? "reactiveclient" : "client" : "clients") + ".ssl.bundle";
        foreignBundle();
        properties.put(key, "foreign");
        assertStops(() -> start("http", reactive ? BootRows.REACTIVE : BootRows.IMPERATIVE, lazy()), "http", key);
    }

    @Test
    void aBundleThatCodeChoosesForOneClientIsThatClients(CapturedOutput log) throws Exception {
        foreignBundle();
        App app = start("http", BootRows.IMPERATIVE, own -> {});
        Consumer<RestClient.Builder> bundle =
                ReflectionTestUtils.invokeMethod(app.getBean("restClientSsl"), "fromBundle", "foreign");
        RestClient chosen = app.getBean(RestClient.Builder.class).apply(bundle).build();
        Row.Caller client =
                HttpRows.page(url -> chosen.get().uri(url).retrieve().body(String.class));
        assertThat(visit(client, front(WireProtocols.HTTPS, FOREIGN_SERVER)).client())
                .isEqualTo(TlsTerminator.NOBODY);
        assertRefuses(client, front(WireProtocols.HTTPS, SERVER));
        assertRefuses(BootRows.restClient(app), front(WireProtocols.HTTPS, FOREIGN_SERVER));
        assertThat(log)
                .containsOnlyOnce("ssl.component.http does not configure")
                .contains("an SSL bundle of its own");
    }

    @ParameterizedTest
    @CsvSource({
        "ssl.bundle, global-client",
        "ssl.verify-hostname, false",
        "properties.mail.smtp.ssl.trust, *",
        "properties.mail.smtps.ssl.protocols, TLSv1.2",
        "properties.mail.smtp.ssl.ciphersuites, TLS_AES_128_GCM_SHA256",
        "properties.mail.smtp.ssl.checkserveridentity, false",
        "properties.mail.smtp.socketFactory.class, javax.net.ssl.SSLSocketFactory",
        "properties.mail.smtp.socketFactory.fallback, true",
        "properties.mail.smtp.starttls.enable, false",
        "properties.mail.smtp.starttls.required, false"
    })
    void mailsOwnSettingsStopStartUpEvenIfBeansAreLazy(String key, String value) {
        properties.put("spring.mail.host", "localhost");
        properties.put("spring.mail.protocol", key.contains(".smtps.") ? "smtps" : "smtp");
        properties.put("spring.mail." + key, value);
        assertStops(() -> start("mail", MailRows.PARTS, lazy()), "mail", key.replace("properties.", ""));
    }

    @Test
    void aReadyMadeMailSessionStopsStartUp() {
        JavaMailSenderImpl sender = new JavaMailSenderImpl();
        sender.setSession(Session.getInstance(new Properties()));
        assertStops(
                () -> start("mail", App.NO_PARTS, app -> app.registerBean(JavaMailSenderImpl.class, () -> sender)),
                "mail",
                "preconfigured Session");
    }

    @Test
    void aBeanThatStandsInForOursNeedsOurContextOrAnException() throws Exception {
        HttpClient.Builder own = HttpClient.newBuilder();
        Consumer<App> bare = it -> it.registerBean("mine", HttpClient.Builder.class, () -> own);
        assertStops(() -> start("http", App.NO_PARTS, bare), "http", "the bean 'mine'");

        App secured = start(
                "http",
                App.NO_PARTS,
                it -> it.registerBean(
                        "mine",
                        HttpClient.Builder.class,
                        () -> HttpClient.newBuilder()
                                .sslContext(it.getBean(TlsContexts.class)
                                        .global()
                                        .orElseThrow()
                                        .client()
                                        .sslContext())));
        assertThat(visit(HttpRows.jdk(secured.getBean(HttpClient.Builder.class)), front(WireProtocols.HTTPS, SERVER))
                        .client())
                .isEqualTo("alice");

        properties.put("ssl.component.http.except", "mine");
        assertThat(start("http", App.NO_PARTS, bare).getBean(HttpClient.Builder.class))
                .isSameAs(own);
    }

    @Test
    void anApachePoolThatReplacesOurTlsFailsOnlyHttpsCalls(CapturedOutput log) throws Exception {
        List.of("http4", "http5").forEach(this::turnOn);
        App app = start("http", BootRows.IMPERATIVE, own -> {});
        for (Row.Caller ours : List.of(
                BootRows.restClient(app),
                HttpRows.http4(app, builder -> {}),
                HttpRows.http5Async(app, builder -> {}),
                HttpRows.http5(
                        app,
                        builder -> builder.setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                                .setTlsSocketStrategy(app.getBean(DefaultClientTlsStrategy.class))
                                .build())))) {
            TlsTerminator front = front(WireProtocols.HTTPS, SERVER);
            visit(ours, front);
            visit(ours, front);
        }
        assertThat(log).doesNotContain("does not configure");

        App boots = start(
                "http",
                BootRows.IMPERATIVE,
                own -> own.registerBean(
                        ClientHttpRequestFactoryBuilder.class,
                        () -> ClientHttpRequestFactoryBuilder.httpComponents()
                                .withHttpClientCustomizer(builder ->
                                        builder.setConnectionManager(new PoolingHttpClientConnectionManager()))));
        Map<String, Row.Caller> replaced = Map.of(
                "http", BootRows.restClient(boots),
                "http4",
                        HttpRows.http4(
                                app, builder -> builder.setConnectionManager(new BasicHttpClientConnectionManager())),
                "http5",
                        HttpRows.http5Async(
                                app,
                                builder -> builder.setConnectionManager(new PoolingAsyncClientConnectionManager())));
        TlsTerminator foreign = front(WireProtocols.HTTPS, FOREIGN_SERVER);
        for (var client : replaced.entrySet()) {
            assertStops(() -> client.getValue().call(at(foreign.port())), client.getKey(), "connection manager");
            client.getValue().call(URI.create("http://localhost:" + WireProtocols.HTTPS.backendPort()));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theContextReplacesACustomizersTlsAndTheLogSaysSo(boolean jetty, CapturedOutput log) throws Exception {
        ClientHttpRequestFactoryBuilder<?> builder = jetty
                ? ClientHttpRequestFactoryBuilder.jetty()
                        .withHttpClientCustomizer(client -> client.setSslContextFactory(new SslContextFactory.Client()))
                : ClientHttpRequestFactoryBuilder.reactor().withHttpClientCustomizer(client -> client.secure());
        Row.Caller client = BootRows.restClient(start(
                "http",
                BootRows.IMPERATIVE,
                app -> app.registerBean(ClientHttpRequestFactoryBuilder.class, () -> builder)));
        assertThat(visit(client, front(WireProtocols.HTTPS, SERVER)).client()).isEqualTo("alice");
        assertRefuses(client, front(WireProtocols.HTTPS, FOREIGN_SERVER));
        assertThat(log).contains("ssl.component.http replaces the TLS settings");
    }

    @Test
    void aConduitWithParametersOfItsOwnFailsItsCalls(CapturedOutput log) {
        start("cxf");
        CxfRows.restClient(at(front(WireProtocols.HTTPS, SERVER).port())).get(String.class);
        assertThat(log).doesNotContain("ssl.component.cxf");
        TlsTerminator foreign = front(WireProtocols.HTTPS, FOREIGN_SERVER);
        var client = CxfRows.restClient(at(foreign.port()));
        org.apache.cxf.jaxrs.client.WebClient.getConfig(client)
                .getHttpConduit()
                .setTlsClientParameters(new TLSClientParameters());
        assertStops(() -> client.get(String.class), "cxf", "the conduit");
        assertThat(foreign.connections()).isZero();
    }

    @Test
    void anFtpsClientTakesNoManagers() {
        FTPSClient client = start("ftp").getBean(FtpsClients.class).explicit();
        assertStops(() -> client.setTrustManager(null), "ftp", "from the context");
        assertStops(() -> client.setKeyManager(null), "ftp", "from the context");
    }

    @Test
    void aKittehClientTakesNoTrustAndNoPlainText() {
        App app = start("irc");
        Loopback server = closing(new Loopback().serve(peer -> {}));
        Supplier<Client.Builder.Server> builder =
                () -> app.getBean(Client.Builder.class).server().host("localhost");
        Client plain = builder.get()
                .port(server.port(), Client.Builder.Server.SecurityType.INSECURE)
                .then()
                .build();
        Client trusting = builder.get()
                .port(server.port(), Client.Builder.Server.SecurityType.SECURE)
                .secureTrustManagerFactory(io.netty.handler.ssl.util.InsecureTrustManagerFactory.INSTANCE)
                .then()
                .build();
        closing(plain::shutdown);
        closing(trusting::shutdown);
        assertStops(plain::connect, "irc", "plain text");
        assertStops(trusting::connect, "irc", "trust of its own");
        assertThat(server.connections()).isZero();
    }

    private void foreignBundle() {
        properties.put("spring.ssl.bundle.pem.foreign.truststore.certificate", FOREIGN_CA.chainPem());
    }

    private static Consumer<App> lazy() {
        return app -> app.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor());
    }
}
