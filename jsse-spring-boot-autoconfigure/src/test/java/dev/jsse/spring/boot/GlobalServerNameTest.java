package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.SSLContextParameters;
import dev.jsse.TlsContext;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The global context's server name counts only for destinations that have no name of their own. */
class GlobalServerNameTest extends StarterTest {

    private static final String NAME = ".client-parameters.sni-host-names=cache.test";
    private static final String WRONG_HOST = "not for the host name";
    private static final TestCertificate CACHE =
            CA.issue("cache").names("cache.test").build();

    @Test
    void inPropertiesAndInTheApplicationsOwnBean() {
        SSLContextParameters own = TestFiles.parameters(null, CA);
        own.getClientParameters().setSniHostNames(List.of("cache.test"));
        for (ApplicationContextRunner one :
                List.of(named(), runner.withBean("sslContextParameters", SSLContextParameters.class, () -> own))) {
            one.run(application -> {
                TlsContext tls = globalOf(application);
                for (String host : new String[] {"192.0.2.7", "2001:db8::7", "cache.test", null}) {
                    assertThat(served(engine(tls, host), CACHE)).as(host).isEqualTo("cache");
                }
                assertThat(served(engine(tls, "localhost"), SERVER)).isEqualTo("server");
                for (String host : List.of("localhost", "bank.test", "bank.test.", "bank")) {
                    assertThatThrownBy(() -> served(engine(tls, host), CACHE)).hasMessageContaining(WRONG_HOST);
                }
            });
        }
    }

    @Test
    void aDestinationThatALibraryGivesAsTheServerNameKeepsIt() {
        named().run(application -> {
            SSLEngine engine = engine(globalOf(application), null);
            SSLParameters parameters = new SSLParameters();
            parameters.setServerNames(List.of(new SNIHostName("bank.test")));
            engine.setSSLParameters(parameters);
            assertThatThrownBy(() -> served(engine, CACHE)).hasMessageContaining(WRONG_HOST);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSocketThatIsGivenNoHostGoesByWhereItConnects(boolean layered) {
        named().run(application -> {
            SSLSocketFactory factory =
                    globalOf(application).client().sslContext().getSocketFactory();
            assertThat(served(factory, layered, "127.0.0.1")).isEqualTo("CN=cache");
            assertThatThrownBy(() -> served(factory, layered, "localhost")).hasMessageContaining(WRONG_HOST);
        });
    }

    @Test
    void aContextOfItsOwnSendsTheNameEverywhere() {
        runner.withPropertyValues(material("ssl.contexts.cache"))
                .withPropertyValues("ssl.contexts.cache" + NAME)
                .run(application -> {
                    TlsContext tls = application
                            .getBean(TlsContexts.class)
                            .named("cache")
                            .orElseThrow();
                    assertThat(served(engine(tls, "gateway.test"), CACHE)).isEqualTo("cache");
                });
    }

    private ApplicationContextRunner named() {
        return TestedProvider.isJdk()
                ? global("ssl.config" + NAME)
                : global("ssl.config" + NAME, "ssl.config.provider=" + TestedProvider.NAME);
    }

    private static SSLEngine engine(TlsContext tls, String host) {
        return tls.client().sslContext().createSSLEngine(host, 443);
    }

    private static String served(SSLEngine client, TestCertificate server) throws SSLException {
        return Handshake.between(client, PlainJsse.context(server, CA).createSSLEngine())
                .serverName();
    }

    private static String served(SSLSocketFactory factory, boolean layered, String host) throws IOException {
        try (ServerSocket listener = PlainJsse.context(CACHE, CA)
                        .getServerSocketFactory()
                        .createServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket socket = layered ? new Socket() : factory.createSocket()) {
            new Thread(new FutureTask<>(() -> {
                        try (Socket accepted = listener.accept()) {
                            return accepted.getInputStream().read();
                        }
                    }))
                    .start();
            socket.connect(new InetSocketAddress(host, listener.getLocalPort()));
            SSLSocket tls = (SSLSocket) (layered ? factory.createSocket(socket, null, socket.getPort(), true) : socket);
            tls.startHandshake();
            return tls.getSession().getPeerPrincipal().getName();
        }
    }
}
