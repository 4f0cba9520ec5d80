package dev.jsse.internal.acme;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.PlainJsse;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each failure names a cause that is true, and no fix that would mislead. */
class OrderMessageTest extends WithMockCa {

    @ParameterizedTest
    @CsvSource({
        "new-order, 400, malformed, SETTINGS, acme.domains, delete",
        "new-order, 403, unauthorized, SETTINGS, acme.domains, delete",
        "new-order, 400, rejectedIdentifier, SETTINGS, Remove the name, Another server",
        "new-order, 503, rateLimited, UNAVAILABLE, overloaded, staging",
        "new-account, 403, unauthorized, SETTINGS, closed the account, acme.domains",
        "finalize, 400, badCSR, SETTINGS, acme.keyType and acme.commonName, documentation"
    })
    void aProblemIsExplainedByItsStep(
            String step, int status, String type, OrderFailureReason reason, String fix, String wrongFix)
            throws Exception {
        ca.on(step, MockCa.problem(status, type, "Its own words", null));
        OrderStatus failed = runOnce();
        assertThat(failed.reason()).isEqualTo(reason);
        assertThat(failed.error()).contains("Its own words", fix).doesNotContain(wrongFix);
    }

    @Test
    void anHtmlRefusalAfterAGoodDirectoryBlamesWhatStandsBetween() throws Exception {
        ca.on("new-account", MockCa.answer(403, "text/html", "<h1>Blocked</h1>", null));
        assertThat(runOnce().error())
                .contains("/new-account", "HTTP 403", "firewall")
                .doesNotContain("acme.directory");
    }

    @Test
    void aNameThatTheCaChangesDuringValidationStaysText() throws Exception {
        String changed = ca.authorization(SHOP, "invalid", "").replace('"' + SHOP, "\"a\\nforged line");
        ca.on("authorization", exchange -> {
            String json = ca.requests("challenge").isEmpty() ? ca.authorization(SHOP, "pending", "") : changed;
            MockCa.answer(200, "application/json", json, null).handle(exchange);
        });
        assertThat(runOnce().error()).doesNotContain("\n").contains("forged line", "which we did not order");
    }

    @Test
    void anInvisibleCharacterIsEscapedWhereverItStandsInALongDetail() {
        String tag = Character.toString(0xe0041);
        for (int before = 0; before < 1100; before++) {
            assertThat(OrderFailures.quoted("x".repeat(before) + tag)).matches("\\p{ASCII}*");
        }
    }

    @Test
    void aTokenInTheDirectorysQueryIsNotLogged() throws Exception {
        acme.setDirectory(ca.directory() + "?token=hush");
        try (CapturedLog log = new CapturedLog()) {
            assertThat(runOnce().error()).isNull();
            assertThat(log.lines().toString()).contains(ca.directory()).doesNotContain("hush");
        }
    }

    @Test
    void theLimitOnAnAnswerHoldsAfterDecompression() throws Exception {
        ca.on("new-account", gzipped(" ".repeat(2 << 20) + "{}"));
        assertThat(runOnce().error()).contains("longer than 1 MiB");

        ca.on("new-account", gzipped("{}"));
        ca.on("nonce", exchange -> {
            exchange.getResponseHeaders().set("Content-Encoding", "gzip");
            MockCa.answer(200, "text/plain", "", null).handle(exchange);
        });
        ca.once("directory", exchange -> {
            exchange.getResponseHeaders().remove("Replay-Nonce");
            gzipped("{\"newNonce\":\"nonce\",\"newAccount\":\"new-account\",\"newOrder\":\"new-order\"}"
                            .replace(":\"", ":\"" + ca.directory().replace("directory", "")))
                    .handle(exchange);
        });
        assertThat(runWithoutBackoff().error()).isNull();
        assertThat(ca.requests("nonce")).isNotEmpty();
    }

    private static HttpHandler gzipped(String json) {
        return exchange -> {
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.getResponseHeaders().set("Content-Encoding", "gzip");
            exchange.sendResponseHeaders(200, 0);
            try (GZIPOutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
                out.write(json.getBytes(StandardCharsets.UTF_8));
            }
        };
    }

    @Test
    void anExpiredHttpsCertificateOfTheCaIsNamed() throws Exception {
        var expired = MockCa.ROOT.issue("ca").names("127.0.0.1").expired().build();
        try (MockCa neglected = new MockCa(PlainJsse.context(expired))) {
            acme.setDirectory(neglected.directory());
            assertThat(runOnce().error())
                    .contains("HTTPS certificate", "clock", "renew")
                    .doesNotContain("acme.trust");
        }
    }

    @Test
    @Tag("slow")
    void aProxyThatWantsALoginIsNamedAndGetsIt() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try (ServerSocket proxy = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            threads.submit(() -> {
                while (true) {
                    Socket client = proxy.accept();
                    threads.submit(() -> tunnel(client, threads));
                }
            });
            assertThat(orderThrough(proxy, "wrong-password"))
                    .contains("HTTP 407", "https.proxyUser", "disabledSchemes")
                    .doesNotContain("ACME directory", "wrong-password");
            assertThat(ca.requests("")).isEmpty();

            List<Boolean> loginSeenByCa = new CopyOnWriteArrayList<>();
            ca.once("certificate", exchange -> {
                loginSeenByCa.add(exchange.getRequestHeaders().containsKey("Proxy-Authorization"));
                MockCa.problem(503, "serverInternal", "Again", null).handle(exchange);
            });
            acme.setStorage(folder.resolve("second").toString());
            assertThat(orderThrough(proxy, "hunter2")).contains("error: null");
            assertThat(served(load(), SHOP)).isNotNull();
            assertThat(loginSeenByCa).containsExactly(false);
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void theProxyLoginIsNotSentWhereNoProxyIsUsed() throws Exception {
        List<Boolean> loginSeenByCa = new CopyOnWriteArrayList<>();
        ca.on("directory", exchange -> {
            loginSeenByCa.add(exchange.getRequestHeaders().containsKey("Proxy-Authorization"));
            MockCa.problem(503, "serverInternal", "Down", null).handle(exchange);
        });
        System.setProperty("https.proxyUser", "me");
        try {
            runOnce();
        } finally {
            System.clearProperty("https.proxyUser");
        }
        assertThat(loginSeenByCa).containsExactly(false);
    }

    private String orderThrough(ServerSocket proxy, String password) throws IOException {
        Process process = OrderingJvm.start(
                acme,
                "-Dhttps.proxyHost=127.0.0.1",
                "-Dhttps.proxyPort=" + proxy.getLocalPort(),
                "-Dhttp.nonProxyHosts=",
                "-Dhttps.proxyUser=me",
                "-Dhttps.proxyPassword=" + password,
                "-Djdk.http.auth.tunneling.disabledSchemes=");
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    /** Leads to the mock CA, whatever host is asked for. */
    private long tunnel(Socket client, ExecutorService threads) throws IOException {
        try (client) {
            InputStream in = client.getInputStream();
            StringBuilder head = new StringBuilder();
            for (int c = 0; c >= 0 && head.indexOf("\r\n\r\n") < 0; head.append((char) c)) {
                c = in.read();
            }
            boolean known =
                    head.indexOf(Base64.getEncoder().encodeToString("me:hunter2".getBytes(StandardCharsets.UTF_8)))
                            >= 0;
            String status =
                    known ? "200 OK" : "407 Login\r\nProxy-Authenticate: Basic realm=\"x\"\r\nContent-Length: 0";
            client.getOutputStream().write(("HTTP/1.1 " + status + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
            if (!known) {
                return 0;
            }
            try (Socket upstream = new Socket(
                    InetAddress.getLoopbackAddress(), URI.create(ca.directory()).getPort())) {
                threads.submit(() -> upstream.getInputStream().transferTo(client.getOutputStream()));
                return in.transferTo(upstream.getOutputStream());
            }
        }
    }
}
