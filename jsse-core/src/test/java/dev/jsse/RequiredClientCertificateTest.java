package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;

/** Servers overwrite client authentication with their own default, which is none. */
class RequiredClientCertificateTest {

    private static final TestCertificate CA = TestCertificate.ca("Our CA");
    private static final TestCertificate SERVER = CA.localhost("server");
    private static final SSLContext ALICE = PlainJsse.context(CA.issue("alice").build(), CA);
    private static final SSLContext NOBODY = PlainJsse.context(null, CA);

    @Test
    void anEngineKeepsIt() throws SSLException {
        SSLContextParameters parameters = server(ClientAuthentication.REQUIRE);
        List<Consumer<SSLEngine>> overwrites = List.of(
                engine -> engine.setNeedClientAuth(false),
                engine -> engine.setWantClientAuth(true),
                engine -> engine.setWantClientAuth(false),
                engine -> engine.setSSLParameters(new SSLParameters()));
        for (SSLContext server : List.of(parameters.createServerSSLContext(), parameters.createSSLContext())) {
            for (Consumer<SSLEngine> overwrite : overwrites) {
                assertThat(shake(ALICE, server, overwrite).clientName()).isEqualTo("alice");
                assertThatThrownBy(() -> shake(NOBODY, server, overwrite)).isInstanceOf(SSLException.class);
            }
        }
    }

    @Test
    void aSocketKeepsIt() throws IOException {
        SSLContext server = server(ClientAuthentication.REQUIRE).createServerSSLContext();
        accept(ALICE, server);
        assertThatThrownBy(() -> accept(NOBODY, server)).isInstanceOf(SSLException.class);
        accept(NOBODY, server(ClientAuthentication.WANT).createServerSSLContext());
    }

    @Test
    void underWantTheServerStillDecides() throws SSLException {
        SSLContext server = server(ClientAuthentication.WANT).createServerSSLContext();
        assertThat(shake(NOBODY, server, engine -> engine.setWantClientAuth(false))
                        .serverName())
                .isEqualTo("server");
        assertThatThrownBy(() -> shake(NOBODY, server, engine -> engine.setNeedClientAuth(true)))
                .isInstanceOf(SSLException.class);
    }

    @Test
    void aServerOnTheManagersGetsAKeyOnlyIfItRequiresCertificates() throws Exception {
        SSLContext server = fromManagers(ClientAuthentication.REQUIRE);
        assertThat(shake(ALICE, server, engine -> engine.setNeedClientAuth(true))
                        .clientName())
                .isEqualTo("alice");
        assertThatThrownBy(() -> shake(NOBODY, server, engine -> {})).isInstanceOf(SSLException.class);
        assertThatThrownBy(() -> accept(NOBODY, server)).isInstanceOf(SSLException.class);

        accept(NOBODY, fromManagers(ClientAuthentication.WANT));
    }

    private static SSLContext fromManagers(ClientAuthentication authentication) throws Exception {
        try (TlsContext tls = server(authentication).open()) {
            SSLContext own = SSLContext.getInstance("TLS");
            own.init(
                    tls.server().keyManagerFactory().getKeyManagers(),
                    tls.server().trustManagerFactory().getTrustManagers(),
                    null);
            return own;
        }
    }

    private static SSLContextParameters server(ClientAuthentication authentication) {
        SSLContextServerParameters server = new SSLContextServerParameters();
        server.setClientAuthentication(authentication);
        SSLContextParameters parameters = TestFiles.parameters(SERVER, CA);
        parameters.setServerParameters(server);
        return parameters;
    }

    private static Handshake shake(SSLContext client, SSLContext server, Consumer<SSLEngine> overwrite)
            throws SSLException {
        SSLEngine engine = server.createSSLEngine();
        engine.setUseClientMode(false);
        overwrite.accept(engine);
        return Handshake.between(client.createSSLEngine("localhost", 1), engine);
    }

    /** Throws what the server's side of the handshake throws. */
    private static void accept(SSLContext client, SSLContext server) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (ServerSocket listener = server.getServerSocketFactory().createServerSocket(0, 1, loopback)) {
            ((SSLServerSocket) listener).setNeedClientAuth(false);
            CompletableFuture.runAsync(() -> {
                try (Socket socket = client.getSocketFactory().createSocket(loopback, listener.getLocalPort())) {
                    socket.getInputStream().read();
                } catch (IOException refused) {
                    // The server's side tells.
                }
            });
            try (SSLSocket accepted = (SSLSocket) listener.accept()) {
                accepted.setSSLParameters(new SSLParameters());
                accepted.setWantClientAuth(true);
                accepted.startHandshake();
            }
        }
    }
}
