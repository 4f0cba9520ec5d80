package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.testing.Failures;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A server that hangs up or stays silent gives one line, however the client ends the connection. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UnansweredHandshakeTest {

    private static final String NO_BYTE = "no byte of TLS came back";

    private final Failures failures = new Failures();
    private ServerSocket server;
    private TlsContext tls;

    @BeforeEach
    void listen() throws IOException {
        server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
    }

    @AfterEach
    void nothingElseIsReportedUpToTheEnd() throws IOException {
        server.close();
        tls.close();
        assertThat(failures.take()).isEmpty();
    }

    @Test
    void theJdksHttpClientIsHungUpOn() throws IOException {
        CompletableFuture<?> call = post(Duration.ofSeconds(30));
        try (Socket accepted = server.accept()) {
            assertThat(accepted.getInputStream().read(new byte[20_000])).isPositive();
        }
        failures.next(Reason.OTHER, NO_BYTE, "was closed before", "port", "TLS turned on", "proxy or firewall");
        assertThatThrownBy(call::join).hasCauseInstanceOf(IOException.class);
    }

    @Test
    void theJdksHttpClientTimesOut() {
        assertThatThrownBy(post(Duration.ofSeconds(2))::join).hasCauseInstanceOf(HttpTimeoutException.class);
        assertThat(failures.next(Reason.OTHER, NO_BYTE).toString()).doesNotContain("still waiting");
    }

    @Test
    void anAbandonedEngineIsReportedWhenTheContextClosesAndAGoodOrUnusedOneIsNot() throws IOException {
        open(null);
        Handshake.between(engine(), Fixtures.plainServer().createSSLEngine());
        engine();
        engine().wrap(ByteBuffer.allocate(0), ByteBuffer.allocate(20_000));
        assertThat(failures.take()).isEmpty();

        tls.close();
        failures.next(Reason.OTHER, "peer=localhost:443", NO_BYTE, "still waiting when the TLS context was closed");
    }

    @ParameterizedTest
    @CsvSource({"true, no byte of TLS", "false, neither a certificate nor an alert"})
    void aSocketSaysNoMoreThanItHasSeen(boolean layered, String words) throws IOException {
        open(null);
        try (SSLSocket socket = connect(layered)) {
            server.accept().close();
            assertThatThrownBy(socket::startHandshake).isInstanceOf(IOException.class);
        }
        failures.next(Reason.OTHER, words, "TLS turned on");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aServerThatHangsUpAfterItsCertificateDidAnswer(boolean layered) throws Exception {
        open(null);
        try (SSLSocket socket = connect(layered);
                Socket accepted = server.accept()) {
            socket.setEnabledProtocols(new String[] {TLS_1_2});
            CompletableFuture<?> shaken = CompletableFuture.runAsync(socket::getSession);
            answerHello(accepted, false);
            accepted.shutdownOutput();
            shaken.get();
        }
        failures.next(Reason.OTHER, "The server sent no alert", "the server's log");
    }

    /** Under TLS 1.3 the client's handshake has finished by then. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHangUpOnOurExpiredCertificateIsExplained(boolean expired) throws Exception {
        open(expired ? CA.issue("old").expired().build() : CLIENT);
        try (SSLSocket socket = connect(true);
                Socket accepted = server.accept()) {
            socket.setEnabledProtocols(new String[] {TLS_1_3});
            CompletableFuture<?> shaken = CompletableFuture.runAsync(socket::getSession);
            answerHello(accepted, true);
            shaken.get();
            accepted.shutdownOutput();
            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        }
        if (expired) {
            failures.next(Reason.OTHER, "'CN=old'", "The certificate that we presented has expired", "Fix: Renew");
        }
    }

    /** The JDK does not check the dates of a certificate that is itself in the trust store. */
    @Test
    void aServerThatAcceptsOurExpiredCertificateMayHangUpAfterItsAnswer() throws Exception {
        TestCertificate expired = CA.issue("old").expired().build();
        open(expired);
        try (SSLSocket socket = connect(true)) {
            CompletableFuture<?> shaken = CompletableFuture.runAsync(socket::getSession);
            try (SSLSocket accepted = (SSLSocket) PlainJsse.context(SERVER, CA, expired)
                    .getSocketFactory()
                    .createSocket(server.accept(), null, true)) {
                accepted.setNeedClientAuth(true);
                accepted.getOutputStream().write(7);
            }
            shaken.get();
            assertThat(socket.getInputStream().readAllBytes()).containsExactly(7);
        }
    }

    /** Sends the server's first flight, and reads no more. */
    private static void answerHello(Socket client, boolean asksForCertificate) throws IOException {
        SSLEngine engine = PlainJsse.context(SERVER, CA).createSSLEngine();
        engine.setUseClientMode(false);
        byte[] header = client.getInputStream().readNBytes(5);
        byte[] body = client.getInputStream().readNBytes(ByteBuffer.wrap(header).getShort(3));
        engine.setWantClientAuth(asksForCertificate);
        engine.unwrap(ByteBuffer.allocate(20_000).put(header).put(body).flip(), ByteBuffer.allocate(20_000));
        engine.getDelegatedTask().run();
        ByteBuffer flight = ByteBuffer.allocate(60_000);
        int produced;
        do {
            produced = engine.wrap(ByteBuffer.allocate(0), flight).bytesProduced();
        } while (produced > 0);
        client.getOutputStream().write(flight.array(), 0, flight.position());
    }

    private void open(TestCertificate identity) {
        tls = TestFiles.parameters(identity, CA).open();
        tls.addListener(failures);
    }

    private SSLEngine engine() {
        return Fixtures.engine(tls.client().sslContext(), "localhost");
    }

    private SSLSocket connect(boolean layered) throws IOException {
        var sockets = tls.client().sslContext().getSocketFactory();
        int port = server.getLocalPort();
        return (SSLSocket)
                (layered
                        ? sockets.createSocket(new Socket("localhost", port), "localhost", port, true)
                        : sockets.createSocket("localhost", port));
    }

    /** The client does not try a POST again. */
    private CompletableFuture<?> post(Duration timeout) {
        open(null);
        HttpRequest request = HttpRequest.newBuilder(URI.create("https://localhost:" + server.getLocalPort()))
                .POST(HttpRequest.BodyPublishers.noBody())
                .timeout(timeout)
                .build();
        return HttpClient.newBuilder()
                .sslContext(tls.client().sslContext())
                .build()
                .sendAsync(request, HttpResponse.BodyHandlers.discarding());
    }
}
