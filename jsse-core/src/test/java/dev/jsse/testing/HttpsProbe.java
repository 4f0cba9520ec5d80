package dev.jsse.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;

/** An HTTPS client of loopback with nothing but a socket, so that a test decides every part of the handshake. */
public final class HttpsProbe {

    /** What was negotiated, the common name that the server presented, and its answer. */
    public record Reply(String protocol, String suite, String server, long sessionCreated, String body) {}

    private static final int TIMEOUT_MILLIS = 30_000;

    private final SSLContext context;
    private final SSLParameters parameters = new SSLParameters();
    private String host = "localhost";
    private String path = "/peer";

    public HttpsProbe(SSLContext context) {
        this.context = context;
    }

    public HttpsProbe protocol(String protocol) {
        parameters.setProtocols(new String[] {protocol});
        return this;
    }

    public HttpsProbe suites(String... suites) {
        parameters.setCipherSuites(suites);
        return this;
    }

    /** Sets {@code NamedGroups} or {@code SignatureSchemes}, from Java 20 on. */
    public HttpsProbe newer(String property, String... names) {
        Unchecked.get(() ->
                SSLParameters.class.getMethod("set" + property, String[].class).invoke(parameters, (Object) names));
        return this;
    }

    /** The name for SNI and the Host header. It is not looked up, nor checked against the certificate. */
    public HttpsProbe host(String name) {
        host = name;
        return this;
    }

    public HttpsProbe path(String given) {
        path = given;
        return this;
    }

    public SSLSocket connect(int port) throws IOException {
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket(open(port), host, port, true);
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        return socket;
    }

    public Reply get(int port) throws IOException {
        try (SSLSocket socket = connect(port)) {
            return get(socket);
        }
    }

    /** Fails unless the answer is 200. */
    public Reply get(SSLSocket socket) throws IOException {
        SSLSession session = socket.getSession();
        String response = request(socket, host, path);
        if (response.isEmpty()) {
            throw new EOFException("The server closed the connection");
        }
        assertThat(response).matches("(?s)HTTP/1\\.[01] 200.*");
        return new Reply(
                session.getProtocol(),
                session.getCipherSuite(),
                TestFiles.commonName(session.getPeerCertificates()[0]),
                session.getCreationTime(),
                response.substring(response.indexOf("\r\n\r\n") + 4));
    }

    /** Under TLS 1.3 a client learns of its refusal only after its handshake, by an alert or a closed connection. */
    public void assertRefused(int port) {
        assertThatThrownBy(() -> get(port))
                .isInstanceOfAny(SSLException.class, SocketException.class, EOFException.class)
                .isNotInstanceOf(ConnectException.class)
                .satisfies(failure -> assertThat(String.valueOf(failure.getMessage()))
                        .as("a refusal by this client itself")
                        .doesNotContain("No appropriate protocol", "PKIX"));
    }

    /** The whole answer to a request in plain text. */
    public static String plainText(int port, String path) throws IOException {
        try (Socket socket = open(port)) {
            return request(socket, "localhost", path);
        }
    }

    public static void assertNoPlainText(int port, String path) throws IOException {
        try (Socket socket = open(port)) {
            // Undertow reads "GET /" as the header of a long record, and waits for the rest.
            socket.getOutputStream()
                    .write(("GET " + path + " HTTP/1.0\r\n\r\n" + " ".repeat(20_000))
                            .getBytes(StandardCharsets.US_ASCII));
            assertThat(new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII))
                    .doesNotContain(" 200");
        } catch (SocketException closed) {
            assertThat(closed).isNotInstanceOf(ConnectException.class);
        }
    }

    /** The whole answer, whatever its status. */
    public String response(int port) throws IOException {
        try (SSLSocket socket = connect(port)) {
            return request(socket, host, path);
        }
    }

    private static Socket open(int port) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        socket.setTcpNoDelay(true);
        return socket;
    }

    /** HTTP/1.0, so that the answer is not chunked and ends with the connection. */
    private static String request(Socket socket, String host, String path) throws IOException {
        socket.getOutputStream()
                .write(("GET " + path + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
        return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}
