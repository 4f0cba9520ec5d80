package dev.jsse.spring.boot.internal.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
        Stream.of("https.proxyHost", "https.proxyPort", "http.nonProxyHosts").forEach(System::clearProperty);
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void itShowsWhatWasAgreed(String protocol) {
        serveTls(CA.localhost("server"), CA, protocol);
        assertThat(check(true, PATIENCE))
                .contains(
                        "protocol  " + protocol,
                        "suite     TLS_",
                        "presented 'CN=alice'",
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
    @ValueSource(
            strings = {
                "localhost",
                "localhost:0",
                "localhost:65536",
                "https://me:hunter2@localhost:443",
                "yes",
                "hunter2://localhost:1",
                "postgresql://localhost:5432/shop?password=hunter2"
            })
    void aValueThatIsNoAddressIsRefusedAndNotQuoted(String value) {
        assertThatThrownBy(() -> new ConfigurationCheck(new GenericApplicationContext(), value))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContaining("--jsse.check=db.internal:443")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void itTakesTheJvmsProxyWhichLooksTheNameUp() {
        List<String> requests =
                serveAsProxy("200 OK", CA.issue("api").names("api.test").build());
        assertThat(check(Destination.parse("api.test:443"), true, PATIENCE))
                .contains("route     through the HTTP proxy 127.0.0.1, port " + listener.getLocalPort());
        assertThat(requests).containsExactly("CONNECT api.test:443 HTTP/1.1");

        assertThat(check(Destination.parse("other.test:443"), false, PATIENCE))
                .contains("verdict   host-name")
                .containsPattern("chain .*'CN=api'");
    }

    @Test
    void itTellsAProxyThatRefusesOrIsDown() throws IOException {
        serveAsProxy("403 Forbidden", CA);
        Destination api = Destination.parse("api.test:443");
        assertThat(check(api, false, PATIENCE)).contains("verdict   proxy-failed", "403 Forbidden");
        listener.close();
        assertThat(check(api, false, PATIENCE)).contains("verdict   proxy-failed");
    }

    @ParameterizedTest
    @CsvSource({"tls://, ''", "'', localhost"})
    void itGoesAroundTheProxyWhereAClientWould(String scheme, String nonProxyHosts) {
        serveTls(CA.localhost("server"), CA, "TLSv1.2");
        useProxy(nonProxyHosts);
        assertThat(check(Destination.parse(scheme + "localhost:" + listener.getLocalPort()), true, PATIENCE))
                .contains("route     direct");
    }

    @ParameterizedTest
    @CsvSource({
        "POSTGRESQL, 'HTTP/1.1 400 Bad Request', is not PostgreSQL",
        "MYSQL, '220 mail.test', is not MySQL",
        "SMTP, 'SSH-2.0', is not SMTP",
        "SMTP, '554 Not\33you.', refused the connection before TLS: 554 Not",
        "SMTP, '220-mail.test', hung up before TLS"
    })
    void itSaysWhyAServerDidNotUpgrade(UpgradeProtocol protocol, String answer, String words) {
        serve(client -> answer(client, (answer + "\r\n").getBytes(ISO_8859_1)));
        assertThat(check(new Destination(protocol, "localhost", listener.getLocalPort()), false, PATIENCE))
                .contains("verdict   upgrade-failed", words)
                .doesNotContain("\33");
    }

    @Test
    void itQuotesTheErrorWithWhichMysqlGreets() {
        assertThatThrownBy(
                        () -> UpgradeProtocol.MYSQL.upgrade(saying("\13\0\0\0\377\152\4Not you.".getBytes(ISO_8859_1))))
                .hasMessageEndingWith("before TLS: Not you.");
    }

    @Test
    void aDamagedGreetingGivesOnlyAnIoException() throws IOException {
        Random random = new Random(1);
        byte[] mysql = "\24\0\0\0\n8.4\0ididnonce123\0\0\10".getBytes(ISO_8859_1);
        byte[] smtp = "220 hi\r\n250-hi\r\n250 STARTTLS\r\n220\r\n".getBytes(ISO_8859_1);
        for (UpgradeProtocol protocol : List.of(UpgradeProtocol.MYSQL, UpgradeProtocol.SMTP)) {
            byte[] good = protocol == UpgradeProtocol.MYSQL ? mysql : smtp;
            protocol.upgrade(saying(good));
            for (int i = 0; i < 2000; i++) {
                byte[] damaged = Arrays.copyOf(good, good.length - random.nextInt(3));
                damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(random.nextBoolean() ? 24 : 256);
                assertThat(catchThrowable(() -> protocol.upgrade(saying(damaged))))
                        .matches(thrown -> thrown == null || thrown instanceof IOException);
            }
        }
    }

    private static Socket saying(byte[] bytes) {
        InputStream in = new ByteArrayInputStream(bytes);
        return new Socket() {
            @Override
            public InputStream getInputStream() {
                return in;
            }

            @Override
            public OutputStream getOutputStream() {
                return OutputStream.nullOutputStream();
            }
        };
    }

    private static void answer(Socket client, byte[] bytes) throws IOException {
        client.getOutputStream().write(bytes);
        client.shutdownOutput();
        client.getInputStream().transferTo(OutputStream.nullOutputStream());
    }

    private void useProxy(String nonProxyHosts) {
        System.setProperty("https.proxyHost", "127.0.0.1");
        System.setProperty("https.proxyPort", String.valueOf(listener.getLocalPort()));
        System.setProperty("http.nonProxyHosts", nonProxyHosts);
    }

    /** The proxy plays the server at the tunnel's end too. Returns the request lines that it gets. */
    private List<String> serveAsProxy(String status, TestCertificate identity) {
        useProxy("");
        List<String> requests = new CopyOnWriteArrayList<>();
        serve(client -> {
            requests.add(new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .toList()
                    .get(0));
            client.getOutputStream().write(("HTTP/1.1 " + status + "\r\n\r\n").getBytes(UTF_8));
            if (status.startsWith("200")) {
                tls(identity, CA, "TLSv1.2").with(client);
            }
        });
        return requests;
    }

    private String check(boolean passes, Duration timeout) {
        return check("localhost", passes, timeout);
    }

    private String check(String host, boolean passes, Duration timeout) {
        return check(new Destination(UpgradeProtocol.HTTPS, host, listener.getLocalPort()), passes, timeout);
    }

    private String check(Destination server, boolean passes, Duration timeout) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        try (TlsContext context =
                TestFiles.parameters(CA.issue("alice").build(), CA).open()) {
            boolean passed = new ServerCheck(context, server, timeout)
                    .run(new CheckOutput(new PrintStream(output, true, UTF_8)));
            assertThat(passed).as(output.toString(UTF_8)).isEqualTo(passes);
        }
        return output.toString(UTF_8);
    }

    private void serveTls(TestCertificate identity, TestCertificate clients, String protocol) {
        serve(tls(identity, clients, protocol));
    }

    private static Talk tls(TestCertificate identity, TestCertificate clients, String protocol) {
        return plain -> {
            try (SSLSocket client = (SSLSocket)
                    PlainJsse.context(identity, clients).getSocketFactory().createSocket(plain, null, true)) {
                client.setEnabledProtocols(new String[] {protocol});
                client.setNeedClientAuth(true);
                client.getInputStream().transferTo(OutputStream.nullOutputStream());
            }
        };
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
