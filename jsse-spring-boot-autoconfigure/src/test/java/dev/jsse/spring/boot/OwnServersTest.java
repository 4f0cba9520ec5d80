package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.SSLContextParameters;
import dev.jsse.spring.boot.undertow.UndertowHttps;
import dev.jsse.spring.boot.undertow.UndertowListener;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import io.netty.handler.ssl.SslContext;
import io.undertow.Undertow;
import io.undertow.server.HttpHandler;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.xnio.Options;
import org.xnio.SslClientAuthMode;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** The beans for servers that an application builds itself. */
class OwnServersTest extends StarterTest {

    private static final String UNDERTOW = "ssl.component.undertow";
    private static final HttpHandler OK =
            exchange -> exchange.getResponseSender().send("ok");

    @Test
    void threeServersWithThreeContextsLiveInOneApplication() {
        ApplicationContextRunner three = runner;
        for (String name : List.of("jetty", "netty", "undertow")) {
            String local = "ssl.component." + name + ".ssl-context-parameters";
            three = three.withPropertyValues(material(local))
                    .withPropertyValues(
                            local + ".key-managers.key-store.resource="
                                    + TestFiles.writeKeys(folder.resolve(name), CA.localhost(name)),
                            local + ".server-parameters.client-authentication=require",
                            local + ".cipher-suites=" + AES_128,
                            local + ".secure-socket-protocols=TLSv1.2");
        }
        three.run(application -> {
            Server jetty = new Server();
            ServerConnector connector = new ServerConnector(jetty, application.getBean(SslContextFactory.Server.class));
            connector.setHost("127.0.0.1");
            jetty.addConnector(connector);
            jetty.setHandler(new Handler.Abstract() {
                @Override
                public boolean handle(Request request, Response response, Callback callback) {
                    callback.succeeded();
                    return true;
                }
            });
            Undertow undertow = application
                    .getBean(UndertowHttps.class)
                    .addListener(Undertow.builder(), 0, "127.0.0.1")
                    .setSocketOption(Options.SSL_CLIENT_AUTH_MODE, SslClientAuthMode.NOT_REQUESTED)
                    .setHandler(OK)
                    .build();
            DisposableServer netty = HttpServer.create()
                    .host("127.0.0.1")
                    .secure(spec -> spec.sslContext(application.getBean("nettyServerSslContext", SslContext.class)))
                    .handle((request, response) -> response.send())
                    .bindNow();
            jetty.start();
            undertow.start();
            try {
                assertKeepsToItsContext("jetty", connector.getLocalPort());
                assertKeepsToItsContext("netty", netty.port());
                assertKeepsToItsContext(
                        "undertow",
                        ((InetSocketAddress) undertow.getListenerInfo().get(0).getAddress()).getPort());
            } finally {
                jetty.stop();
                undertow.stop();
                netty.disposeNow();
            }
        });
    }

    private static void assertKeepsToItsContext(String name, int port) throws IOException {
        assertThat(new HttpsProbe(PlainJsse.context(SERVER, CA)).get(port).server())
                .isEqualTo(name);
        new HttpsProbe(PlainJsse.context(null, CA)).assertRefused(port);
        new HttpsProbe(PlainJsse.context(SERVER, CA)).suites(AES_256).assertRefused(port);
        new HttpsProbe(PlainJsse.context(SERVER, CA)).protocol("TLSv1.3").assertRefused(port);
    }

    @Test
    void aContextWithNoIdentityGivesOnlyClientBeans() {
        ApplicationContextRunner flags = runner.withPropertyValues(
                "ssl.component.jetty" + FLAG + "=true",
                "ssl.component.netty" + FLAG + "=true",
                UNDERTOW + FLAG + "=true");
        flags.withPropertyValues("ssl.config.trust-managers.key-store.resource=" + trust)
                .run(application -> assertThat(application)
                        .hasSingleBean(SslContextFactory.Client.class)
                        .hasSingleBean(SslContext.class)
                        .doesNotHaveBean(SslContextFactory.Server.class)
                        .doesNotHaveBean(UndertowHttps.class));
        flags.withBean("sslContextParameters", SSLContextParameters.class)
                .run(application -> assertThat(application
                                .getBeanProvider(SslContextFactory.Server.class)
                                .getIfAvailable())
                        .isNull());
    }

    @Test
    void ourBeansBackOffForTheUsers() {
        SslContextFactory.Server own = new SslContextFactory.Server();
        global("ssl.component.jetty" + FLAG + "=true")
                .withBean(SslContextFactory.Server.class, () -> own)
                .run(application -> assertThat(application)
                        .getBean(SslContextFactory.Server.class)
                        .isSameAs(own));
    }

    @Test
    void theUndertowListenerStopsAndStartsWithTheApplication() {
        listener("0").withBean(HttpHandler.class, () -> OK).run(application -> {
            HttpsProbe client = new HttpsProbe(PlainJsse.context(null, CA));
            UndertowListener listener = application.getBean(UndertowListener.class);
            int port = listener.address().getPort();
            assertThat(listener.address().getAddress().isLoopbackAddress()).isTrue();
            assertThat(client.get(port).body()).isEqualTo("ok");
            application.stop();
            assertThatThrownBy(() -> client.get(port)).isInstanceOf(ConnectException.class);
            application.start();
            assertThat(client.get(listener.address().getPort()).body()).isEqualTo("ok");
        });
    }

    @Test
    void anUndertowListenerThatCannotServeStopsStartUp() throws IOException {
        assertStops(listener("0"), UNDERTOW + ".port", "exactly one io.undertow.server.HttpHandler");
        assertStops(listener("70000"), UNDERTOW + ".port", "from 0 to 65535");
        assertStops(global(UNDERTOW + ".port=0"), UNDERTOW + ".port", "has no context");
        assertStops(
                global(UNDERTOW + FLAG + "=true", UNDERTOW + ".address=127.0.0.1"), UNDERTOW + ".port", "needs a port");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertStops(
                    listener(String.valueOf(taken.getLocalPort())).withBean(HttpHandler.class, () -> OK),
                    UNDERTOW + ".port",
                    "can't listen on 127.0.0.1:" + taken.getLocalPort());
        }
    }

    private ApplicationContextRunner listener(String port) {
        return global(UNDERTOW + FLAG + "=true", UNDERTOW + ".port=" + port, UNDERTOW + ".address=127.0.0.1");
    }
}
