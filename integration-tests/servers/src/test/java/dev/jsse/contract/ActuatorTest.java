package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import com.sun.net.httpserver.HttpServer;
import dev.jsse.HandshakeFailure;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.testing.Failures;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.boot.ssl.SslBundles;

/** Our endpoint, health and metrics over HTTPS, and Boot's own beside them. */
class ActuatorTest extends ServerContract {

    private static final String GLOBAL = "$.contexts.global.";

    @BeforeEach
    void exposeEverything() {
        properties.put("spring.main.lazy-initialization", false);
        properties.put("management.endpoints.web.exposure.include", "*");
        properties.put("management.endpoint.health.show-details", "always");
        properties.put("management.info.ssl.enabled", true);
        config("reload.interval", "20ms");
    }

    @OncePerBootVersion
    void theEndpointShowsWhatIsInEffectAndTheLastReload(ServerVariant pair) throws Exception {
        requireClientCertificates();
        config("server-parameters.cipher-suites", TestedProvider.tls13Suites("TLS_AES_128_GCM_SHA256") + "," + AES_256);
        try (RunningServer server = start(pair)) {
            DocumentContext tls = json(server, "tls");
            assertThat(tls.<List<String>>read(GLOBAL + "components")).containsExactly("tomcat");
            assertThat(tls.<List<String>>read(GLOBAL + "server.cipherSuites"))
                    .startsWith("TLS_AES_128_GCM_SHA256")
                    .endsWith(AES_256)
                    .hasSize(TestedProvider.isConscrypt() ? 4 : 2);
            assertThat(tls.<String>read(GLOBAL + "provider"))
                    .isEqualTo(Objects.toString(TestedProvider.NAME, "SunJSSE"));
            assertThat(tls.<Boolean>read(GLOBAL + "server.hybridKeyExchange")).isEqualTo(!TestedProvider.isJdk());
            assertThat(tls.<String>read(GLOBAL + "server.clientAuthentication")).isEqualTo("require");
            assertThat(tls.<String>read(GLOBAL + "server.crypto"))
                    .startsWith(Map.of("corretto", "Corretto", "conscrypt", "Conscrypt", "bcjsse", "Bouncy Castle")
                            .getOrDefault(System.getProperty("native.library", ""), "JDK"));
            assertThat(tls.<Map<String, Object>>read(GLOBAL + "server.identities[0].chain[0]"))
                    .containsEntry("subject", "CN=server")
                    .containsEntry("names", List.of("localhost"))
                    .containsEntry(
                            "notAfter",
                            SERVER.certificate().getNotAfter().toInstant().toString())
                    .containsEntry(
                            "sha256",
                            HexFormat.ofDelimiter(":")
                                    .withUpperCase()
                                    .formatHex(MessageDigest.getInstance("SHA-256")
                                            .digest(SERVER.certificate().getEncoded())));
            assertThat(tls.<List<String>>read(GLOBAL + "trust.anchors[*].subject"))
                    .containsExactly("CN=Our CA");
            assertThat(tls.<List<Object>>read(GLOBAL + "recentFailures")).isEmpty();
            assertThat(tls.<Map<String, Object>>read(GLOBAL + "componentReports"))
                    .isEmpty();

            server.application().getBean(ContextRegistry.class).report("tomcat", "port 8443");
            Failures failures = FailedHandshakes.of(server);
            client(null).assertRefused(server.port());
            HandshakeFailure failure = failures.next(HandshakeFailure.Reason.NO_CERTIFICATE);
            tls = json(server, "tls");
            assertThat(tls.<List<Object>>read(GLOBAL + "recentFailures"))
                    .containsExactly(Map.of(
                            "time", failure.time().toString(),
                            "side", "server",
                            "peer", failure.peer(),
                            "reason", "no-certificate",
                            "explanation", failure.explanation(),
                            "fix", failure.fix()));
            assertThat(tls.<List<String>>read(GLOBAL + "componentReports.tomcat"))
                    .containsExactly("port 8443");

            assertReportsWhatIsTakenFromABundle(server);
            assertReportsAFailedReloadUntilItIsMended(server);
        }
    }

    private void assertReportsAFailedReloadUntilItIsMended(RunningServer server) throws IOException {
        server.spoil(() -> TestFiles.write(trust, ""));
        assertThat(json(server, "tls").<String>read(GLOBAL + "reload.error")).contains("empty");
        DocumentContext health = json(server, "health/tls");
        assertThat(health.<String>read("$.status")).isEqualTo("UP");
        assertThat(health.<String>read("$.details.failingReloads[0].error")).contains("empty");

        // A new key is adopted meanwhile, and does not hide the failure.
        server.rotate(() -> TestFiles.writeKeys(keys, CA.localhost("next")));
        assertThat(body(server, "tls")).contains("CN=next");
        assertThat(json(server, "health/tls").<String>read("$.details.failingReloads[0].error"))
                .contains("empty");

        server.rotate(() -> TestFiles.writeTrust(trust, CA, FOREIGN_CA));
        assertThat(json(server, "tls")
                        .<Map<String, Object>>read(GLOBAL + "reload")
                        .get("error"))
                .isNull();
        assertThat(body(server, "health/tls")).doesNotContain("failingReloads");
    }

    @OncePerBootVersion
    void healthShowsACrlThatCanNoLongerBeFetched(ServerVariant pair) throws IOException {
        byte[] crl = CA.crl(Instant.now().minusSeconds(60), List.of());
        AtomicBoolean down = new AtomicBoolean();
        HttpServer source = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        source.createContext("/", exchange -> {
            exchange.sendResponseHeaders(down.get() ? 503 : 200, crl.length);
            exchange.getResponseBody().write(crl);
            exchange.close();
        });
        source.start();
        config(
                "trust-managers.revocation.crls",
                "http://127.0.0.1:" + source.getAddress().getPort() + "/ca.crl");
        try (RunningServer server = start(pair)) {
            assertThat(body(server, "health/tls")).doesNotContain("failingReloads");
            server.spoil(() -> down.set(true));
            assertThat(json(server, "health/tls").<String>read("$.details.failingReloads[0].error"))
                    .contains("/ca.crl", "status 503");
        } finally {
            source.stop(0);
        }
    }

    @OncePerBootVersion
    void bootsOwnEndpointsFollowRotationAndNoneShowsASecret(ServerVariant pair) throws IOException {
        TestCertificate inline = CA.localhost("inline");
        properties.put("ssl.contexts.other.key-managers.key-store.resource", inline.keyPem() + inline.chainPem());
        try (RunningServer server = start(pair)) {
            server.rotate(() -> TestFiles.writeKeys(keys, CA.localhost("next")));
            assertThat(body(server, "health/ssl")).contains("\"UP\"", "CN=next").doesNotContain("CN=server");
            assertThat(body(server, "info")).contains("global-server", "CN=next");
            assertThat(body(server, "metrics/ssl.chain.expiry")).contains("global-server", "\"next\"");
            assertThat(body(server, "metrics/tls.certificate.expiry"))
                    .contains("CN=next", "CN=Our CA")
                    .doesNotContain("CN=server");
            assertThat(body(server, "configprops/ssl")).contains("keyManagers", "\"password\":\"******\"");
            for (String endpoint : List.of("tls", "health", "info", "configprops", "env", "beans", "conditions")) {
                assertThat(body(server, endpoint))
                        .as(endpoint)
                        .doesNotContain(
                                TestFiles.PASSWORD,
                                inline.keyPem().lines().toList().get(1));
            }
        }
    }

    @OncePerBootVersion
    void healthIsDownForAnExpiredIdentityAndWarnsOfTheRest(ServerVariant pair) throws IOException {
        identity(
                "ssl.contexts.old.key-managers.key-store",
                CA.issue("expired").expired().build());
        identity(
                "ssl.contexts.fresh.key-managers.key-store",
                CA.issue("fresh")
                        .valid(Duration.ofHours(-1), Duration.ofHours(3))
                        .build());
        identity(
                "ssl.contexts.due.key-managers.key-store",
                CA.issue("due").valid(Duration.ofHours(-7), Duration.ofHours(1)).build());
        TestFiles.writeTrust(
                trust,
                CA,
                TestCertificate.selfSigned("Ending CA")
                        .ca()
                        .valid(Duration.ofDays(-900), Duration.ofDays(5))
                        .build());
        config(
                "trust-managers.revocation.crls",
                TestFiles.write(folder.resolve("ca.crl"), CA.crl(Instant.now().minusSeconds(60), List.of())));
        try (RunningServer server = start(pair)) {
            DocumentContext health = json(server, "health/tls");
            assertThat(health.<String>read("$.status")).isEqualTo("DOWN");
            assertThat(health.<List<String>>read("$.details.invalidIdentities[*].context"))
                    .containsExactly("old");
            assertThat(health.<List<String>>read("$.details.expiringIdentities[*].subject"))
                    .containsExactly("CN=due");
            assertThat(health.<List<String>>read("$.details.expiringAnchors[*].subject"))
                    .containsExactly("CN=Ending CA");
            assertThat(health.<List<String>>read("$.details.staleCrls[*].issuer"))
                    .containsExactly("CN=Our CA");
        }
    }

    @OncePerBootVersion
    void theThresholdCanBeSetAndTheEndpointIsHiddenByDefault(ServerVariant pair) throws IOException {
        properties.remove("management.endpoints.web.exposure.include");
        properties.put("management.health.tls.expiry-threshold", "100d");
        try (RunningServer server = start(pair)) {
            assertThat(json(server, "health/tls").<List<String>>read("$.details.expiringIdentities[*].subject"))
                    .containsExactly("CN=server");
            assertThat(client(ALICE).path("/actuator/tls").response(server.port()))
                    .startsWith("HTTP/1.1 404");
        }
    }

    private void assertReportsWhatIsTakenFromABundle(RunningServer server) throws Exception {
        server.application()
                .getBean(SslBundles.class)
                .getBundle("global-client")
                .getManagers()
                .getKeyManagers();
        assertThat(json(server, "tls").<List<String>>read(GLOBAL + "bundles.global-client.usage"))
                .singleElement()
                .asString()
                .contains("ActuatorTest takes no more than the keys and trust", "NOT enforced");
    }

    private static DocumentContext json(RunningServer server, String endpoint) throws IOException {
        return JsonPath.parse(body(server, endpoint));
    }

    private static String body(RunningServer server, String endpoint) throws IOException {
        String response = client(ALICE).path("/actuator/" + endpoint).response(server.port());
        assertThat(response).as(endpoint).matches("(?s)HTTP/1\\.1 (200|503).*");
        return response.substring(response.indexOf("\r\n\r\n"));
    }
}
