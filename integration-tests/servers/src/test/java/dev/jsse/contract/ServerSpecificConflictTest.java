package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.undertow.UndertowHttps;
import dev.jsse.testing.PlainJsse;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.undertow.Undertow;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.support.GenericApplicationContext;
import org.xnio.Options;
import org.xnio.Sequence;
import org.xnio.SslClientAuthMode;
import reactor.netty.http.HttpProtocol;

/** Second sources of TLS that one server alone has. */
@Tag("slow")
class ServerSpecificConflictTest extends CustomizerFixture {

    private final ServerVariant pair = ServerVariant.all().get(0);

    @Test
    @EnabledIfSystemProperty(named = "server", matches = "netty")
    void http3StopsStartUpWithAFix() {
        assertStops(pair, OfNetty.http3(), "ssl.component.netty", "HTTP/3", "server.http2.enabled");
    }

    @Test
    @EnabledIfSystemProperty(named = "server", matches = "netty")
    void aCustomizerMayPassOurOwnContextWithSettingsBesideIt() throws IOException {
        requireClientCertificates();
        AtomicBoolean kept = new AtomicBoolean();
        assertRequiresCertificates(pair, OfNetty.ourContext(kept));
        assertThat(kept).isTrue();
    }

    @Test
    @EnabledIfSystemProperty(named = "server", matches = "undertow")
    @EnabledIfSystemProperty(named = "boot", matches = "3.*")
    void undertowsSocketOptionsInPropertiesStopStartUp() {
        requireClientCertificates();
        properties.put("server.undertow.options.socket.ssl-client-auth-mode", "NOT_REQUESTED");
        assertStops(pair, application -> {}, "ssl.component.undertow", "server.undertow.options.socket");
    }

    @Test
    @EnabledIfSystemProperty(named = "server", matches = "undertow")
    void aBuildersStricterOptionStopsStartUpAndAWeakerOneDrawsAWarning() {
        start(pair, OfUndertow.builder(SslClientAuthMode.NOT_REQUESTED.name())).close();
        assertThat(warnings).noneMatch(line -> line.contains("SSL_CLIENT_AUTH_MODE"));
        assertStops(pair, OfUndertow.builder(SslClientAuthMode.REQUIRED.name()), "SSL_CLIENT_AUTH_MODE=REQUIRED");

        requireClientCertificates();
        start(pair, OfUndertow.builder(SslClientAuthMode.REQUESTED.name())).close();
        assertThat(warnings).anyMatch(line -> line.contains("replaces the builder's socket option SSL_CLIENT_AUTH"));
    }

    @Test
    @EnabledIfSystemProperty(named = "server", matches = "undertow")
    void aStricterOptionThatIsSetAfterStartUpAdmitsNobody() throws IOException {
        try (RunningServer server = start(pair, application -> {})) {
            OfUndertow.assertLateOptions(server.application().getBean(UndertowHttps.class));
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "server", matches = "netty")
    void withHttp2TheSettingsBesideOurOwnContextAreKept() throws Exception {
        properties.put("server.http2.enabled", true);
        AtomicBoolean kept = new AtomicBoolean();
        try (RunningServer server = start(pair, OfNetty.ourContext(kept))) {
            HttpResponse<Void> response = HttpClient.newBuilder()
                    .sslContext(PlainJsse.context(null, CA))
                    .build()
                    .send(
                            HttpRequest.newBuilder(URI.create("https://localhost:" + server.port()))
                                    .build(),
                            HttpResponse.BodyHandlers.discarding());
            assertThat(response.version()).isEqualTo(HttpClient.Version.HTTP_2);
        }
        assertThat(kept).isTrue();
        assertThat(warnings).noneMatch(line -> line.contains("secure"));
    }

    @Test
    @EnabledIfSystemProperty(named = "server", matches = "netty")
    void ourOwnContextWithAnotherForOneNameStopsStartUp() {
        assertStops(pair, OfNetty.ourContextWithSniMapping(), "ssl.component.netty", "(secure)");
    }

    @Test
    @EnabledIfSystemProperty(named = "server", matches = "jetty")
    void aProxyHeaderMayComeBeforeTls() throws IOException {
        requireClientCertificates();
        assertRequiresCertificates(pair, customizer(0, Customizers.OfJetty::acceptProxyHeaders));
    }

    private static final class OfNetty {

        static ApplicationContextInitializer<GenericApplicationContext> http3() {
            return customizer(
                    0, factory -> Customizers.OfNetty.add(factory, server -> server.protocol(HttpProtocol.HTTP3)));
        }

        @SuppressWarnings("deprecation")
        static ApplicationContextInitializer<GenericApplicationContext> ourContextWithSniMapping() {
            SslContext other = new JdkSslContext(PlainJsse.context(SERVER, CA), false, ClientAuth.NONE);
            return application -> customizer(
                            0,
                            factory -> Customizers.OfNetty.add(
                                    factory,
                                    server -> server.secure(spec -> spec.sslContext(
                                                    application.getBean("nettyServerSslContext", SslContext.class))
                                            .addSniMapping("other.test", named -> named.sslContext(other)))))
                    .initialize(application);
        }

        static ApplicationContextInitializer<GenericApplicationContext> ourContext(AtomicBoolean kept) {
            return application -> customizer(
                            0,
                            factory -> Customizers.OfNetty.add(
                                    factory,
                                    server -> server.secure(spec -> spec.sslContext(
                                                    application.getBean("nettyServerSslContext", SslContext.class))
                                            .handshakeTimeout(Duration.ofSeconds(25))
                                            .handlerConfigurator(handler ->
                                                    kept.set(handler.getHandshakeTimeoutMillis() == 25_000)))))
                    .initialize(application);
        }
    }

    private static final class OfUndertow {

        static void assertLateOptions(UndertowHttps https) throws IOException {
            for (SslClientAuthMode mode : List.of(SslClientAuthMode.NOT_REQUESTED, SslClientAuthMode.REQUIRED)) {
                Undertow own = https.addListener(Undertow.builder(), 0, "127.0.0.1")
                        .setSocketOption(Options.SSL_CLIENT_AUTH_MODE, mode)
                        .setHandler(exchange -> exchange.getResponseSender().send("served"))
                        .build();
                own.start();
                try {
                    int port = ((InetSocketAddress) own.getListenerInfo().get(0).getAddress()).getPort();
                    if (mode == SslClientAuthMode.REQUIRED) {
                        client(null).assertRefused(port);
                    } else {
                        assertThat(client(null).get(port).body()).isEqualTo("served");
                    }
                } finally {
                    own.stop();
                }
            }
            Undertow.Builder newest =
                    Undertow.builder().setSocketOption(Options.SSL_ENABLED_PROTOCOLS, Sequence.of(TLS_1_3));
            assertThatThrownBy(() -> https.addListener(newest, 0, "127.0.0.1"))
                    .hasMessageContaining("SSL_ENABLED_PROTOCOLS");
        }

        static ApplicationContextInitializer<GenericApplicationContext> builder(String mode) {
            return application -> application.registerBean(
                    Undertow.Builder.class,
                    () -> application
                            .getBean(UndertowHttps.class)
                            .addListener(Undertow.builder(), 0, "127.0.0.1")
                            .setSocketOption(Options.SSL_CLIENT_AUTH_MODE, SslClientAuthMode.valueOf(mode)),
                    bean -> bean.setLazyInit(false));
        }
    }
}
