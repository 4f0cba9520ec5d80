package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Failures;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocket;

/** Visitors that come to no handshake, and what the server says of them. */
final class FailedHandshakes {

    private FailedHandshakes() {}

    /** The failures of the global context from now on. */
    static Failures of(RunningServer server) {
        return Failures.of(
                server.application().getBean(TlsContexts.class).global().orElseThrow());
    }

    /** Sends this and no more. */
    static void probe(int port, String text) throws IOException {
        try (Socket socket = connect(port)) {
            socket.getOutputStream().write(text.getBytes(StandardCharsets.US_ASCII));
            awaitEnd(socket);
        }
    }

    /** Refuses the server's certificate. The socket stays open meanwhile, so that no reset overtakes the alert. */
    static void distrust(int port, String protocol, TestCertificate trusted) throws IOException {
        try (Socket socket = connect(port)) {
            SSLSocket client = (SSLSocket)
                    PlainJsse.context(null, trusted).getSocketFactory().createSocket(socket, "localhost", port, false);
            client.setEnabledProtocols(new String[] {protocol});
            assertThatThrownBy(client::startHandshake).isInstanceOf(SSLHandshakeException.class);
            awaitEnd(socket);
        }
    }

    private static void awaitEnd(Socket socket) throws IOException {
        if (!socket.isClosed()) {
            socket.shutdownOutput();
            socket.getInputStream().readAllBytes();
        }
    }

    private static Socket connect(int port) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(30_000);
        return socket;
    }
}
