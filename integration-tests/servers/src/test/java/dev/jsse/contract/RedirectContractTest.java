package dev.jsse.contract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.Ports;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

class RedirectContractTest extends ServerContract {

    private final int plain = Ports.free();

    @BeforeEach
    void redirect() {
        properties.put("jsse.redirect-port", plain);
    }

    @EachServerVariant
    void thePlainPortRedirectsAndNeverReachesTheApplication(ServerVariant variant) throws IOException {
        requireClientCertificates();
        try (RunningServer server = start(variant)) {
            assertThat(HttpsProbe.plainText(plain, "/peer?a=%20b"))
                    .startsWith("HTTP/1.1 308 ")
                    .contains("\r\nLocation: https://localhost:" + server.port() + "/peer?a=%20b\r\n")
                    .endsWith("\r\n\r\n");
            assertThat(send("GET /peer HTTP/1.1\r\nHost: other.test\r\n\r\n"))
                    .startsWith("HTTP/1.1 404")
                    .doesNotContain("Location");
            assertThat(client(ALICE).get(server.port()).body()).isEqualTo("alice");
        }
        assertThatThrownBy(() -> HttpsProbe.plainText(plain, "/")).isInstanceOf(ConnectException.class);
    }

    @OncePerBootVersion
    void itFollowsRotationAndOutlastsSlowAndLargeRequests(ServerVariant variant) throws IOException {
        properties.put("jsse.redirect-to-port", 443);
        config("reload.interval", "50ms");
        List<Socket> slow = new ArrayList<>();
        try (RunningServer server = start(variant)) {
            for (int i = 0; i < 400; i++) {
                slow.add(new Socket(InetAddress.getLoopbackAddress(), plain));
                slow.get(i).getOutputStream().write('G');
            }
            assertThat(send("POST /a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2000000\r\n\r\n"
                            + "x".repeat(2_000_000)))
                    .contains("Location: https://localhost/a\r\n");
            assertThat(send("GET /" + "a".repeat(40_000))).startsWith("HTTP/1.1 431");

            server.rotate(() -> TestFiles.writeKeys(
                    keys, CA.issue("next").names("shop.test").build()));
            assertThat(send("GET / HTTP/1.1\r\nHost: shop.test\r\n\r\n")).contains("Location: https://shop.test/\r\n");
            assertThat(HttpsProbe.plainText(plain, "/")).startsWith("HTTP/1.1 404");
        } finally {
            for (Socket socket : slow) {
                socket.close();
            }
        }
    }

    @Tag("slow")
    @OncePerBootVersion
    void itSharesThePortWithHttp01(ServerVariant variant) throws IOException {
        try (MockCa ca = new MockCa()) {
            ca.on("directory", MockCa.problem(429, "rateLimited", "Come back later", "3600"));
            config("acme.directory", ca.directory());
            config("acme.trust", MockCa.ROOT.chainPem());
            config("acme.domains", "shop.test");
            config("acme.storage", folder.resolve("acme"));
            config("acme.challenge", "http-01");
            config("acme.http-port", plain);
            try (RunningServer server = start(variant)) {
                DefaultTlsContext context = (DefaultTlsContext)
                        server.application().getBean(TlsContexts.class).global().orElseThrow();
                // An order deletes the stored challenges, so ours is planted once it has ended.
                await().until(() -> context.acme().status().failures() > 0);
                Path open = Files.createDirectories(
                        context.acme().settings().caFolder().resolve("challenges/http-01"));
                TestFiles.write(
                        open.resolve("token"), "token.thumb\n" + Instant.now().plusSeconds(600) + "\n");
                assertThat(HttpsProbe.plainText(plain, "/.well-known/acme-challenge/token"))
                        .startsWith("HTTP/1.1 200")
                        .endsWith("token.thumb");
                assertThat(HttpsProbe.plainText(plain, "/peer")).startsWith("HTTP/1.1 308");
            }
        }
        assertThatThrownBy(() -> HttpsProbe.plainText(plain, "/")).isInstanceOf(ConnectException.class);
    }

    @Tag("slow")
    @OncePerBootVersion
    void aRedirectThatCannotWorkStopsStartUpUnlessTlsIsTurnedOff(ServerVariant variant) throws IOException {
        try (ServerSocket taken = new ServerSocket(plain, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> start(variant))
                    .hasStackTraceContaining("jsse.redirect-port: Port " + taken.getLocalPort() + " can't be opened");
        }
        properties.put(variant.flag(), false);
        assertThatThrownBy(() -> start(variant))
                .hasStackTraceContaining("jsse.redirect-port: The embedded server uses no context");
        properties.put("server.ssl.enabled", false);
        try (RunningServer server = start(variant)) {
            assertThat(HttpsProbe.plainText(server.port(), "/peer")).endsWith("nobody");
            assertThatThrownBy(() -> HttpsProbe.plainText(plain, "/")).isInstanceOf(ConnectException.class);
        }
    }

    private String send(String request) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), plain)) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(request.getBytes(ISO_8859_1));
            return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
        }
    }
}
