package dev.jsse.spring.boot.internal.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.support.GenericApplicationContext;

class ServerCheckTest {

    private static final TestCertificate CA = TestCertificate.ca("Our CA");
    private static final TestCertificate OTHER_CA = TestCertificate.ca("Other CA");
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final ServerSocket listener = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());

    private interface Talk {
        void with(Socket client) throws IOException;
    }

    ServerCheckTest() throws IOException {}

    @AfterEach
    void close() throws IOException {
        listener.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void itShowsWhatWasAgreed(String protocol) {
        serveTls(CA.localhost("server"), CA, protocol);
        assertThat(check(true, PATIENCE))
                .contains(
                        "protocol  " + protocol,
                        "suite     TLS_",
                        "we showed 'CN=alice'",
                        "'CN=server'",
                        "verdict   accepted");
    }

    @Test
    void itShowsTheChainThatItRefused() {
        serveTls(OTHER_CA.localhost("stranger"), CA, "TLSv1.3");
        assertThat(check(false, PATIENCE))
                .containsPattern("chain .*'CN=stranger'")
                .contains("verdict   untrusted", "fix ");
    }

    @Test
    void aRejectionAfterATls13HandshakeIsAFailure() {
        serveTls(CA.localhost("server"), OTHER_CA, "TLSv1.3");
        assertThat(check(false, PATIENCE)).containsPattern("verdict   (peer-refused-us|closed)");
    }

    @Test
    void itTellsAPortThatSpeaksSomethingElse() {
        serve(client -> {
            client.getOutputStream().write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(UTF_8));
            client.getInputStream().transferTo(OutputStream.nullOutputStream());
        });
        assertThat(check(false, PATIENCE)).contains("verdict   not-tls");
    }

    @Test
    void itGivesUpOnASilentPort() {
        assertThat(check(false, Duration.ofSeconds(2))).contains("verdict   no-answer");
    }

    @Test
    void itTellsARefusedConnection() throws IOException {
        listener.close();
        assertThat(check(false, PATIENCE)).contains("verdict   connection-refused");
    }

    /** The JDK knows that this is no address, without asking a name server. */
    @Test
    void itTellsAnUnknownHost() {
        assertThat(check("[no", false, PATIENCE)).contains("verdict   unknown-host");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "localhost:0", "localhost:65536", "https://me:hunter2@localhost:443", "yes"})
    void aValueThatIsNoAddressIsRefusedAndNotQuoted(String value) {
        assertThatThrownBy(() -> new Check(new GenericApplicationContext(), value))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContaining("--jsse.check=db.internal:443")
                .hasMessageNotContaining("hunter2");
    }

    private String check(boolean passes, Duration timeout) {
        return check("localhost", passes, timeout);
    }

    private String check(String host, boolean passes, Duration timeout) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        try (TlsContext context =
                TestFiles.parameters(CA.issue("alice").build(), CA).open()) {
            boolean passed = new ServerCheck(
                            context, InetSocketAddress.createUnresolved(host, listener.getLocalPort()), timeout)
                    .run(new Table(new PrintStream(output, true, UTF_8)));
            assertThat(passed).as(output.toString(UTF_8)).isEqualTo(passes);
        }
        return output.toString(UTF_8);
    }

    private void serveTls(TestCertificate identity, TestCertificate clients, String protocol) {
        serve(plain -> {
            try (SSLSocket client = (SSLSocket)
                    PlainJsse.context(identity, clients).getSocketFactory().createSocket(plain, null, true)) {
                client.setEnabledProtocols(new String[] {protocol});
                client.setNeedClientAuth(true);
                client.getInputStream().transferTo(OutputStream.nullOutputStream());
            }
        });
    }

    private void serve(Talk talk) {
        new Thread(() -> {
                    while (!listener.isClosed()) {
                        try (Socket client = listener.accept()) {
                            talk.with(client);
                        } catch (IOException ended) {
                            // The client's output shows how.
                        }
                    }
                })
                .start();
    }
}
