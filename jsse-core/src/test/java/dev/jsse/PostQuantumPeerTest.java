package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.TestFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The preset against OpenSSL, which shares no code with either provider's key exchange. It has the group from 3.5. */
@Tag("slow")
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@EnabledIfEnvironmentVariable(named = "HYBRID_OPENSSL", matches = ".+", disabledReason = "It names the program")
class PostQuantumPeerTest {

    private static final String HYBRID = "X25519MLKEM768";

    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        started.forEach(Process::destroyForcibly);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Conscrypt", "BCJSSE"})
    void asServer(String provider) throws IOException {
        SSLContext strict = context(provider, "post-quantum");
        assertThat(serve(strict, HYBRID)).contains("Negotiated TLS1.3 group: " + HYBRID, "Verification: OK");
        assertThat(serve(strict, "*X25519:" + HYBRID)).contains("Negotiated TLS1.3 group: " + HYBRID);
        assertThatThrownBy(() -> serve(strict, "X25519")).isInstanceOf(SSLHandshakeException.class);
        assertThat(serve(context(provider, "modern"), "X25519")).contains("Verification: OK");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Conscrypt", "BCJSSE"})
    void asClient(String provider) throws IOException {
        SSLContext strict = context(provider, "post-quantum");
        assertThat(connect(strict, HYBRID)).isEqualTo("TLSv1.3");
        assertThatThrownBy(() -> connect(strict, "X25519")).isInstanceOf(SSLHandshakeException.class);
        assertThat(connect(context(provider, "modern"), "X25519")).isEqualTo("TLSv1.3");
    }

    private String serve(SSLContext context, String groups) throws IOException {
        try (ServerSocket listener =
                context.getServerSocketFactory().createServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            Path ca = TestFiles.writeTrust(folder.resolve("ca.pem"), CA);
            Process client = openssl(
                    "s_client",
                    "-brief",
                    "-connect",
                    "127.0.0.1:" + listener.getLocalPort(),
                    "-groups",
                    groups,
                    "-CAfile",
                    ca.toString());
            try (SSLSocket socket = (SSLSocket) listener.accept()) {
                socket.startHandshake();
            }
            return new String(client.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private String connect(SSLContext context, String groups) throws IOException {
        Path keys = TestFiles.write(folder.resolve("server.pem"), SERVER.chainPem() + SERVER.keyPem());
        BufferedReader output = openssl(
                        "s_server", "-accept", "127.0.0.1:0", "-groups", groups, "-cert", keys.toString())
                .inputReader();
        String accepting = output.lines()
                .filter(line -> line.startsWith("ACCEPT"))
                .findFirst()
                .orElseThrow();
        int port = Integer.parseInt(accepting.replaceFirst(".*:", ""));
        try (SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket("localhost", port)) {
            socket.startHandshake();
            return socket.getSession().getProtocol();
        }
    }

    private Process openssl(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(System.getenv("HYBRID_OPENSSL")));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        started.add(process);
        return process;
    }

    private static SSLContext context(String provider, String preset) {
        SSLContextParameters parameters = Fixtures.server();
        parameters.setProvider(provider);
        parameters.setPreset(preset);
        return parameters.createSSLContext();
    }
}
