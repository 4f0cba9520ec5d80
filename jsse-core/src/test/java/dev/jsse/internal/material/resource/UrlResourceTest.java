package dev.jsse.internal.material.resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.ResourceSettings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlResourceTest {

    private final List<String> warnings = new ArrayList<>();
    private HttpServer server;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void aDownloadUsesItsCredentialsAndQueryButShowsNeither() {
        Resource resource = serving(exchange -> {
            String credentials =
                    exchange.getRequestHeaders().getFirst("Authorization").substring("Basic ".length());
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(Base64.getDecoder().decode(credentials));
            exchange.getResponseBody().write((" " + exchange.getRequestURI()).getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });

        assertThat(resource.read(warnings::add).get(0).bytes()).asString().isEqualTo("me:hidden! /ca.pem?token=hidden");
        assertThat(resource.isWatchable()).isFalse();
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"404, -1, not found", "500, -1, status 500", "200, 100, cut short", "200, 99000000, 16 MiB"})
    void aBadAnswerIsRefused(int status, long length, String words) {
        assertRefused(
                serving(exchange -> {
                    exchange.sendResponseHeaders(status, length);
                    exchange.getResponseBody().flush();
                    exchange.close();
                }),
                words);
    }

    @Test
    void anEndlessBodyIsCutOff() {
        assertRefused(
                serving(exchange -> {
                    exchange.sendResponseHeaders(200, 0);
                    while (true) {
                        exchange.getResponseBody().write(new byte[65536]);
                    }
                }),
                "16 MiB");
    }

    @Test
    void aSilentServerTimesOut() {
        UrlResource silent = (UrlResource) serving(exchange -> {});

        assertRefused(new UrlResource(silent.origin(), silent.url(), Duration.ofMillis(100), false), "timed out");
    }

    @Test
    void aBodySentAByteAtATimeTimesOut() {
        UrlResource slow = (UrlResource) serving(exchange -> {
            exchange.sendResponseHeaders(200, 0);
            // Ends when a write fails, because the client has gone.
            await().atMost(Duration.ofSeconds(30))
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> {
                        exchange.getResponseBody().write('a');
                        exchange.getResponseBody().flush();
                        return false;
                    });
        });

        assertRefused(new UrlResource(slow.origin(), slow.url(), Duration.ofMillis(150), false), "timed out");
    }

    @Test
    void aRemoteJarIsNotFetched() {
        assertThatThrownBy(() -> locate("jar:" + address() + "!/ca.pem"))
                .hasMessageContaining("remote jar")
                .hasMessageNotContaining("hidden");
    }

    private Resource serving(HttpHandler handler) {
        server.createContext("/", handler);
        return locate(address());
    }

    private String address() {
        return "http://me:hidden%21@127.0.0.1:" + server.getAddress().getPort() + "/ca.pem?token=hidden";
    }

    private Resource locate(String text) {
        return Resource.locate(
                new ResourceSettings(Setting.JAVA, text, getClass().getClassLoader()));
    }

    private void assertRefused(Resource resource, String words) {
        assertThatThrownBy(() -> resource.read(warnings::add))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContaining(words)
                .hasMessageNotContaining("hidden")
                .hasNoCause();
    }
}
