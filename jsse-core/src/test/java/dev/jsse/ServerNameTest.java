package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.client;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JDK sends no server name for a host with no dot, such as a Kubernetes service. */
class ServerNameTest {

    private static final SSLContext PEER = PlainJsse.context(CA.issue("service")
            .names("billing", "billing.test", "localhost", "127.0.0.1")
            .build());

    @ParameterizedTest
    @CsvSource({"billing, billing", "billing.test, billing.test", "127.0.0.1, "})
    void enginesAndSocketsNameTheirHost(String host, String expected) throws Exception {
        for (SSLContext context : List.of(client().createClientSSLContext(), client().createSSLContext())) {
            assertThat(nameIn(Handshake.between(context.createSSLEngine(host, 443), PEER.createSSLEngine())
                            .server()
                            .getSession()))
                    .as("an engine")
                    .isEqualTo(expected);
            assertThat(overSockets(port ->
                            context.getSocketFactory().createSocket(new Socket("127.0.0.1", port), host, port, true)))
                    .as("a layered socket")
                    .isEqualTo(expected);
        }
    }

    @Test
    void aSocketThatConnectsItselfDoesToo() throws Exception {
        SSLContext context = client().createClientSSLContext();
        assertThat(overSockets(port -> context.getSocketFactory().createSocket("localhost", port)))
                .isEqualTo("localhost");
        assertThat(overSockets(port -> context.getSocketFactory().createSocket("127.0.0.1", port)))
                .isNull();
    }

    @Test
    void aConfiguredNameIsSentWithoutItsFinalDot() throws SSLException {
        SSLContextParameters parameters = client();
        parameters.getClientParameters().setSniHostNames(List.of("billing.test."));
        SSLEngine engine = parameters.createClientSSLContext().createSSLEngine("192.0.2.1", 443);
        assertThat(nameIn(Handshake.between(engine, PEER.createSSLEngine())
                        .server()
                        .getSession()))
                .isEqualTo("billing.test");

        parameters.getClientParameters().setSniHostNames(List.of("billing.test.."));
        Fixtures.assertError(parameters::createClientSSLContext, "clientParameters.sniHostNames", "'billing.test..'");
    }

    @Test
    void aConfiguredNameWins() throws SSLException {
        SSLContextParameters parameters = client();
        parameters.getClientParameters().setSniHostName("billing.test");
        SSLEngine engine = parameters.createClientSSLContext().createSSLEngine("billing", 443);
        assertThat(nameIn(Handshake.between(engine, PEER.createSSLEngine())
                        .server()
                        .getSession()))
                .isEqualTo("billing.test");
    }

    private interface Dialer {
        Socket dial(int port) throws IOException;
    }

    private static String overSockets(Dialer dialer) throws Exception {
        try (ServerSocket listener =
                        PEER.getServerSocketFactory().createServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
                SSLSocket client = (SSLSocket) dialer.dial(listener.getLocalPort());
                SSLSocket server = (SSLSocket) listener.accept()) {
            CompletableFuture<SSLSession> session = CompletableFuture.supplyAsync(server::getSession);
            client.startHandshake();
            return nameIn(session.get(1, TimeUnit.MINUTES));
        }
    }

    private static String nameIn(SSLSession session) {
        return ((ExtendedSSLSession) session)
                .getRequestedServerNames().stream()
                        .map(name -> ((SNIHostName) name).getAsciiName())
                        .findFirst()
                        .orElse(null);
    }
}
