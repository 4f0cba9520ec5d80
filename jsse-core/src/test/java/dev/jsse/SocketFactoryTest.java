package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.AES_256;
import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.Fixtures.server;
import static dev.jsse.Fixtures.suites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every way to make a socket, over loopback. */
class SocketFactoryTest {

    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    interface Overload {
        Socket connect(SSLSocketFactory factory, int port) throws IOException;
    }

    static Stream<Arguments> overloads() {
        return Stream.of(
                overload("unconnected", (factory, port) -> {
                    Socket socket = factory.createSocket();
                    socket.connect(new InetSocketAddress("localhost", port));
                    return socket;
                }),
                overload("host", (factory, port) -> factory.createSocket("localhost", port)),
                overload(
                        "host and local address",
                        (factory, port) -> factory.createSocket("localhost", port, LOOPBACK, 0)),
                overload("address", (factory, port) -> factory.createSocket(LOOPBACK, port)),
                overload(
                        "address and local address",
                        (factory, port) -> factory.createSocket(LOOPBACK, port, LOOPBACK, 0)),
                overload(
                        "layered",
                        (factory, port) -> factory.createSocket(new Socket(LOOPBACK, port), "localhost", port, true)));
    }

    private static Arguments overload(String name, Overload overload) {
        return Arguments.of(Named.of(name, overload));
    }

    @ParameterizedTest
    @MethodSource("overloads")
    void eachOverloadKeepsThePolicyAndChecksTheHost(Overload overload) throws Exception {
        SSLContextParameters parameters = client();
        parameters.getClientParameters().setCipherSuites(suites(AES_128));
        SSLSocketFactory factory = parameters.createSSLContext().getSocketFactory();
        assertThat(serverSession(plainServer(), port -> overload.connect(factory, port))
                        .getCipherSuite())
                .isEqualTo(AES_128);
        SSLContext elsewhere =
                PlainJsse.context(CA.issue("other").names("other.test").build(), CA);
        refusal(
                PeerRefusedException.Reason.HOST_NAME,
                () -> serverSession(elsewhere, port -> overload.connect(factory, port)));
    }

    @ParameterizedTest
    @MethodSource("overloads")
    void eachOverloadSendsTheServerNameThatEqualsItsHost(Overload overload) throws Exception {
        SSLContextParameters parameters = client();
        parameters.getClientParameters().setSniHostNames(List.of("first.test", "localhost"));
        SSLSocketFactory factory = parameters.createSSLContext().getSocketFactory();
        assertThat(serverSession(plainServer(), port -> overload.connect(factory, port))
                        .getRequestedServerNames())
                .containsExactly(new SNIHostName("localhost"));
    }

    @Test
    void aServerSocketDemandsWhatItsSideSays() throws Exception {
        SSLContextParameters parameters = server();
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        SSLContext server = parameters.createSSLContext();
        assertThat(serverSession(
                                server,
                                port -> PlainJsse.context(CLIENT, CA)
                                        .getSocketFactory()
                                        .createSocket(LOOPBACK, port))
                        .getPeerPrincipal()
                        .getName())
                .isEqualTo("CN=client");
        assertThatThrownBy(() -> serverSession(
                        server, port -> plainClient().getSocketFactory().createSocket(LOOPBACK, port)))
                .isInstanceOf(IOException.class);
    }

    @Test
    void aSocketOverConsumedBytesGetsTheServerSide() throws Exception {
        SSLContextParameters parameters = server();
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        parameters.getServerParameters().setCipherSuites(suites(AES_256));
        SSLSocketFactory factory = parameters.createSSLContext().getSocketFactory();
        try (ServerSocket listener = new ServerSocket(0, 1, LOOPBACK)) {
            Callable<Socket> accept = () -> {
                Socket plain = listener.accept();
                return factory.createSocket(
                        plain, new ByteArrayInputStream(plain.getInputStream().readNBytes(5)), true);
            };
            SSLSession session = serverSession(
                    accept,
                    () -> PlainJsse.context(CLIENT, CA)
                            .getSocketFactory()
                            .createSocket(LOOPBACK, listener.getLocalPort()));
            assertThat(session.getCipherSuite()).isEqualTo(AES_256);
            assertThatThrownBy(() -> serverSession(
                            accept,
                            () -> plainClient().getSocketFactory().createSocket(LOOPBACK, listener.getLocalPort())))
                    .isInstanceOf(IOException.class);
        }
    }

    @Test
    void aBoundServerSocketAndAnOldFactoryFollowRotation(@TempDir Path folder) throws Exception {
        Path keys = TestFiles.writeKeys(folder.resolve("keys.p12"), SERVER);
        Path trust = TestFiles.writeTrust(folder.resolve("ca.pem"), CA);
        try (TlsContext tls = TestFiles.parameters(
                                TestFiles.store(keys, TestFiles.PASSWORD), TestFiles.store(trust, null))
                        .open();
                ServerSocket listener =
                        tls.sslContext().getServerSocketFactory().createServerSocket(0, 1, LOOPBACK)) {
            SSLSocketFactory factory = tls.sslContext().getSocketFactory();
            Callable<Socket> connect = () -> factory.createSocket("localhost", listener.getLocalPort());
            assertThat(serverSession(listener::accept, connect)
                            .getLocalPrincipal()
                            .getName())
                    .isEqualTo("CN=server");
            TestFiles.writeKeys(keys, FOREIGN_CA.localhost("next"));
            TestFiles.writeTrust(trust, FOREIGN_CA);
            tls.reload();
            assertThat(serverSession(listener::accept, connect)
                            .getLocalPrincipal()
                            .getName())
                    .isEqualTo("CN=next");
        }
    }

    interface Connector {
        Socket connect(int port) throws IOException;
    }

    private static ExtendedSSLSession serverSession(SSLContext server, Connector client) throws Exception {
        try (ServerSocket listener = server.getServerSocketFactory().createServerSocket(0, 1, LOOPBACK)) {
            return serverSession(listener::accept, () -> client.connect(listener.getLocalPort()));
        }
    }

    /** Sends a byte each way. Throws what the client throws. */
    private static ExtendedSSLSession serverSession(Callable<Socket> accept, Callable<Socket> connect)
            throws Exception {
        FutureTask<SSLSession> served = new FutureTask<>(() -> {
            try (SSLSocket socket = (SSLSocket) accept.call()) {
                socket.getOutputStream().write(socket.getInputStream().read());
                return socket.getSession();
            }
        });
        new Thread(served).start();
        try (Socket socket = connect.call()) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(42);
            if (socket.getInputStream().read() != 42) {
                throw new IOException("The server closed the connection");
            }
        }
        return (ExtendedSSLSession) served.get(30, TimeUnit.SECONDS);
    }
}
