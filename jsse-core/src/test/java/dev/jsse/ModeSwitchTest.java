package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.protocols;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;

/** A connection of a context for both sides takes the policy of the mode that it is put in. */
class ModeSwitchTest {

    private static final int PATIENCE_MILLIS = 20_000;
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final SSLContext WITH_CERTIFICATE = PlainJsse.context(CLIENT, CA);

    private final SSLContextParameters parameters = Fixtures.server();

    @Test
    void aStartTlsServerRequiresACertificateOnlyIfAsked() throws Exception {
        assertThat(startTls(plainClient(), socket -> {})).isEqualTo(TLS_1_3);

        parameters.getServerParameters().setClientAuthentication("REQUIRE");
        assertThat(startTls(WITH_CERTIFICATE, socket -> {})).isEqualTo(TLS_1_3);
        assertThatThrownBy(() -> startTls(plainClient(), socket -> {})).isInstanceOf(SSLException.class);
    }

    @Test
    void aStartTlsServerHasTheServersProtocols() throws Exception {
        parameters.getClientParameters().setSecureSocketProtocols(protocols(TLS_1_3));
        parameters.getServerParameters().setSecureSocketProtocols(protocols(TLS_1_2));
        assertThat(startTls(plainClient(), socket -> {})).isEqualTo(TLS_1_2);
    }

    @Test
    void whatTheApplicationNarrowedBeforeTheSwitchStays() throws Exception {
        parameters.getServerParameters().setClientAuthentication("WANT");
        Consumer<SSLSocket> strict = socket -> {
            socket.setNeedClientAuth(true);
            socket.setEnabledProtocols(new String[] {TLS_1_2});
        };
        assertThat(startTls(WITH_CERTIFICATE, strict)).isEqualTo(TLS_1_2);
        assertThatThrownBy(() -> startTls(plainClient(), strict)).isInstanceOf(SSLException.class);
    }

    @Test
    void aServerSocketInClientModeHasTheClientsProtocols() throws Exception {
        parameters.getClientParameters().setSecureSocketProtocols(protocols(TLS_1_2));
        // An accepted socket has no host name to check.
        parameters.getClientParameters().setHostnameVerification(false);
        try (SSLServerSocket listener = (SSLServerSocket)
                        parameters.createSSLContext().getServerSocketFactory().createServerSocket(0, 1, LOOPBACK);
                Socket near = new Socket(LOOPBACK, listener.getLocalPort())) {
            near.setSoTimeout(PATIENCE_MILLIS);
            listener.setUseClientMode(true);
            try (SSLSocket accepted = (SSLSocket) listener.accept()) {
                accepted.setSoTimeout(PATIENCE_MILLIS);
                Socket server = plainServer().getSocketFactory().createSocket(near, null, true);
                new Thread(() -> ((SSLSocket) server).getSession()).start();
                accepted.startHandshake();
                assertThat(accepted.getSession().getProtocol()).isEqualTo(TLS_1_2);
            }
        }
    }

    @Test
    void anEngineTakesTheSideOfItsMode() throws Exception {
        parameters.getClientParameters().setSecureSocketProtocols(protocols(TLS_1_2));
        parameters.getServerParameters().setSecureSocketProtocols(protocols(TLS_1_3));
        SSLContext both = parameters.createSSLContext();

        assertThat(Handshake.between(both, plainServer()).protocol()).isEqualTo(TLS_1_2);
        assertThat(Handshake.between(plainClient(), both).protocol()).isEqualTo(TLS_1_3);
        assertThatThrownBy(() -> Handshake.between(engine(plainClient(), "localhost", TLS_1_2), both.createSSLEngine()))
                .isInstanceOf(SSLException.class);
    }

    /** As an FTP server opens a data connection in active mode. */
    @Test
    void aSocketThatConnectsItselfAndThenServesHasTheServersSessionTimeout() throws Exception {
        parameters.getServerParameters().setSessionTimeout(1);
        SSLContext both = parameters.createSSLContext();
        SSLContext client = plainClient();
        try (ServerSocket listener = new ServerSocket(0, 1, LOOPBACK) {
            @Override
            public Socket accept() throws IOException {
                // A client finds its session by the peer's port, which must seem the same each time.
                Socket socket = new Socket() {
                    @Override
                    public int getPort() {
                        return 20;
                    }
                };
                implAccept(socket);
                return socket;
            }
        }) {
            Callable<Long> sessionStart = () -> {
                try (SSLSocket server =
                                (SSLSocket) both.getSocketFactory().createSocket(LOOPBACK, listener.getLocalPort());
                        SSLSocket peer = (SSLSocket)
                                client.getSocketFactory().createSocket(listener.accept(), "localhost", 20, true)) {
                    server.setUseClientMode(false);
                    Thread serving = new Thread(server::getSession);
                    serving.start();
                    peer.setSoTimeout(PATIENCE_MILLIS);
                    peer.setEnabledProtocols(new String[] {TLS_1_2});
                    peer.startHandshake();
                    serving.join(PATIENCE_MILLIS);
                    return peer.getSession().getCreationTime();
                }
            };
            long resumed = await().until(sessionStart, first -> first.equals(Unchecked.get(sessionStart)));
            await().until(() -> sessionStart.call() != resumed);
        }
    }

    /** Serves one client as a STARTTLS server does, and returns the protocol. */
    private String startTls(SSLContext client, Consumer<SSLSocket> beforeSwitch) throws Exception {
        SSLContext both = parameters.createSSLContext();
        try (ServerSocket listener = new ServerSocket(0, 1, LOOPBACK);
                Socket near = client.getSocketFactory().createSocket("localhost", listener.getLocalPort());
                Socket far = listener.accept()) {
            near.setSoTimeout(PATIENCE_MILLIS);
            far.setSoTimeout(PATIENCE_MILLIS);
            FutureTask<Integer> answer = new FutureTask<>(() -> {
                try {
                    return near.getInputStream().read();
                } catch (IOException refused) {
                    return -1;
                }
            });
            new Thread(answer).start();
            SSLSocket server = (SSLSocket) both.getSocketFactory()
                    .createSocket(far, far.getInetAddress().getHostAddress(), far.getPort(), true);
            beforeSwitch.accept(server);
            server.setUseClientMode(false);
            server.getOutputStream().write(1);
            assertThat(answer.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)).isEqualTo(1);
            return server.getSession().getProtocol();
        }
    }
}
