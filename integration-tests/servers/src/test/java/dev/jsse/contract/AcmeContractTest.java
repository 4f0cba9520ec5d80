package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.jsse.AcmeDnsProvider;
import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.TlsContext;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Bind;
import dev.jsse.testing.ChallengeProbe;
import dev.jsse.testing.Failures;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.Pebble;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;

/** Every server answers its challenges, and serves what is ordered. */
@ExtendWith(OutputCaptureExtension.class)
class AcmeContractTest extends ServerContract {

    private static final String SHOP = "shop.test";

    static Stream<ServerVariant> onePair() {
        return ServerVariant.all().stream().limit(1);
    }

    @BeforeEach
    void describe() {
        config("acme.domains", SHOP);
        config("acme.accept-terms", true);
        config("acme.storage", folder.resolve("acme"));
        config("reload.interval", "50ms");
        properties.put("server.http2.enabled", true);
    }

    @Tag("debian")
    @ParameterizedTest(name = "{0}")
    @MethodSource("onePair")
    void tlsAlpnGetsAndRenewsBesideClientAuthenticationAndAnotherCertificate(ServerVariant pair, CapturedOutput log)
            throws Exception {
        requireClientCertificates();
        config("acme.external-account.key-id", Pebble.KEY_ID);
        config("acme.external-account.mac-key", Pebble.MAC_KEY);
        try (Pebble pebble = pebble(Duration.ofSeconds(6), true);
                RunningServer server = startOn(pair, pebble.tlsPort)) {
            TestCertificate root = pebble.root();
            HttpsProbe alice = new HttpsProbe(PlainJsse.context(ALICE, root)).host(SHOP);
            Certificate first = next(alice, server, null);
            assertThat(alice.get(server.port()).body()).isEqualTo("alice");
            assertThat(next(alice, server, first).getPublicKey()).isNotEqualTo(first.getPublicKey());
            assertThat(protocolOf(root, server)).isEqualTo("h2");
            new HttpsProbe(PlainJsse.context(null, root)).host(SHOP).assertRefused(server.port());
            assertThat(client(ALICE).get(server.port()).server()).isEqualTo("server");
        }
        assertThat(log)
                .contains("Answering the tls-alpn-01 challenge for shop.test", "Renewing the certificate")
                .doesNotContain(Pebble.MAC_KEY, "The order failed");
    }

    @Tag("debian")
    @ParameterizedTest(name = "{0}")
    @MethodSource("onePair")
    void httpGetsOneCertificateForTwoReplicasAndARestart(ServerVariant pair) throws Exception {
        onlyAcme();
        try (Pebble pebble = pebble(Duration.ofDays(6), false)) {
            config("acme.challenge", "http-01");
            config("acme.http-port", pebble.httpPort);
            HttpsProbe browser = new HttpsProbe(PlainJsse.context(null, pebble.root())).host(SHOP);
            Certificate issued;
            try (RunningServer one = start(pair);
                    RunningServer other = start(pair)) {
                issued = next(browser, one, null);
                assertThat(next(browser, other, null)).isEqualTo(issued);
            }
            try (RunningServer restarted = start(pair)) {
                assertThat(served(browser, restarted)).isEqualTo(issued);
                assertThat(acmeOf(restarted).status().nextAttempt())
                        .isAfter(Instant.now().plus(Duration.ofDays(2)));
            }
            assertThat(pebble.issued()).isOne();
        }
    }

    @Tag("slow")
    @EachServerVariant
    void aReplicasChallengeIsAnsweredAndCarriesNoRequest(ServerVariant pair, CapturedOutput log) throws Exception {
        onlyAcme();
        requireClientCertificates();
        try (MockCa ca = refusing();
                RunningServer server = start(pair)) {
            soon().until(() -> acmeOf(server).status().failures() > 0);
            assertThat(ca.requests("directory")).hasSize(1);
            AcmeSettings settings = acmeOf(server).settings();
            Path open = Files.createDirectories(settings.caFolder().resolve("challenges/tls-alpn-01"));
            TestFiles.write(open.resolve(SHOP), "token.thumb\n" + Instant.now().plusSeconds(600) + "\n");
            Failures failures = Failures.of(contextOf(server));
            int logged = log.length();
            for (String protocol : PROTOCOLS) {
                ChallengeProbe.assertAnswered(server.port(), SHOP, protocol, "token.thumb");
            }
            client(ALICE).host(SHOP).assertRefused(server.port());
            failures.next(Reason.OTHER, "no certificate for shop.test yet", "Come back later");
            assertThatThrownBy(() -> ChallengeProbe.connect(server.port(), "other.test", TLS_1_3))
                    .isInstanceOf(IOException.class);
            failures.next(Reason.OTHER, "none is open");
            assertThat(log.toString().substring(logged)).doesNotContain("ERROR");
        }
    }

    @OncePerBootVersion
    void untilTheFirstCertificateHealthIsDownAndThePodIsReady(ServerVariant pair, CapturedOutput log) throws Exception {
        onlyAcme();
        properties.put("management.server.port", 0);
        properties.put("management.server.address", "127.0.0.1");
        properties.put("management.server.ssl.enabled", false);
        properties.put("management.endpoints.web.exposure.include", "health,tls");
        properties.put("management.endpoint.health.show-details", "always");
        properties.put("management.endpoint.health.probes.enabled", true);
        try (MockCa ca = refusing();
                RunningServer server = start(pair)) {
            soon().until(() -> acmeOf(server).status().failures() > 0);
            assertThat(log).contains("acme:   shop.test from " + ca.directory(), "still to be ordered");
            assertThat(json(server, "health/readiness").<String>read("status")).isEqualTo("UP");
            DocumentContext health = json(server, "health");
            assertThat(health.<String>read("components.tls.status")).isEqualTo("DOWN");
            assertThat(health.<String>read("components.tls.details.missingIdentities[0].domain"))
                    .isEqualTo(SHOP);
            assertThat(health.<String>read("components.tls.details.failingOrders[0].error"))
                    .contains("Come back later");
            DocumentContext tls = json(server, "tls");
            assertThat(tls.<String>read("contexts.global.acme.error")).contains("Come back later");
            assertThat(Instant.parse(tls.read("contexts.global.acme.nextAttempt")))
                    .isAfter(Instant.now().plusSeconds(3000));
            MeterRegistry meters = server.application().getBean(MeterRegistry.class);
            assertThat(meters.get("tls.acme.next.attempt").gauge().value()).isBetween(3000.0, 3600.0);
            assertThat(meters.get("tls.acme.failures")
                            .tag("reason", "rate-limited")
                            .gauge()
                            .value())
                    .isOne();

            ca.on("directory", null);
            Files.delete(acmeOf(server).settings().certificateFolder().resolve("state.properties"));
            next(new HttpsProbe(PlainJsse.context(null, MockCa.ROOT)).host(SHOP), server, null);
            assertThat(json(server, "health/tls").<String>read("status")).isEqualTo("UP");
            assertThat(json(server, "tls").<List<String>>read("contexts.global.acme.missing"))
                    .isEmpty();
        }
    }

    @Tag("debian")
    @OncePerBootVersion
    void dnsGetsAWildcardAndShowsNoSecret(ServerVariant pair, CapturedOutput log) throws Exception {
        onlyAcme();
        properties.put("management.server.port", 0);
        properties.put("management.server.address", "127.0.0.1");
        properties.put("management.server.ssl.enabled", false);
        properties.put("management.endpoints.web.exposure.include", "*");
        properties.put("management.endpoint.health.show-details", "always");
        config("acme.domains", "shop.test,*.shop.test");
        config("acme.challenge", "dns-01");
        config("acme.key-type", "rsa-2048");
        config("acme.common-name", true);
        try (Bind bind = new Bind(folder.resolve("bind"));
                Pebble pebble = new Pebble(folder.resolve("pebble"), bind.address())) {
            config("acme.directory", pebble.directory());
            config("acme.trust", pebble.trust());
            config("acme.preferred-chain", TestFiles.commonName(pebble.root(1).certificate()));
            config("acme.dns.resolvers", bind.address());
            config("acme.dns.provider", "cloud");
            properties.put("spring.main.sources", Cloud.class.getName());
            try (RunningServer server = start(pair)) {
                soon().until(() -> acmeOf(server).status().failures() > 0);
                assertThat(json(server, "tls").<String>read("contexts.global.acme.error"))
                        .contains("No access to _acme-challenge.shop.test", "ssl.config.acme.dns.provider");
            }

            properties.remove("ssl.config.acme.dns.provider");
            config("acme.dns.server", bind.address());
            config("acme.dns.tsig-key", Bind.KEY);
            config("acme.dns.tsig-secret", Bind.SECRET);
            try (RunningServer server = start(pair)) {
                HttpsProbe browser = new HttpsProbe(PlainJsse.context(null, pebble.root(1))).host("any.shop.test");
                assertThat(next(browser, server, null).getPublicKey().getAlgorithm())
                        .isEqualTo("RSA");
                for (String endpoint : List.of("tls", "health", "configprops", "env")) {
                    assertThat(HttpsProbe.plainText(server.managementPort(), "/actuator/" + endpoint))
                            .startsWith("HTTP/1.1 200")
                            .doesNotContain(Bind.SECRET.substring(0, 20));
                }
            }
            assertThat(bind.txt("_acme-challenge.shop.test")).containsExactly(Bind.FOREIGN_VALUE);
        }
        assertThat(log).doesNotContain(Bind.SECRET.substring(0, 20));
    }

    @Tag("slow")
    @OncePerBootVersion
    void aBundleServesAsAContextButNotAsManagersOrStores(ServerVariant pair) throws Exception {
        onlyAcme();
        properties.put(pair.flag(), false);
        properties.put("server.ssl.bundle", "global-server");
        properties.put("library.ssl.bundle", "global-server");
        try (MockCa ca = refusing();
                RunningServer server = start(pair)) {
            soon().until(() -> !ca.requests("").isEmpty());
            Failures failures = Failures.of(contextOf(server));
            client(null).host(SHOP).assertRefused(server.port());
            failures.next(Reason.OTHER, "no certificate for shop.test yet");
            SslBundle bundle = server.application().getBean(SslBundles.class).getBundle("global-server");
            assertThatThrownBy(bundle::getKey).hasMessageContainingAll("ssl.config.acme:", "stores");
            assertThatThrownBy(() -> bundle.getManagers().getKeyManagerFactory())
                    .hasMessageContainingAll("ssl.config.acme.challenge", "managers");
        }
    }

    private void onlyAcme() {
        properties.keySet().removeIf(key -> key.startsWith("ssl.config.key-managers"));
    }

    private Pebble pebble(Duration lifetime, boolean externalAccount) throws IOException {
        Pebble pebble = new Pebble(folder.resolve("pebble"), lifetime, externalAccount);
        config("acme.directory", pebble.directory());
        config("acme.trust", pebble.trust());
        return pebble;
    }

    private MockCa refusing() {
        MockCa ca = new MockCa();
        ca.on("directory", MockCa.problem(429, "rateLimited", "Come back later", "3600"));
        config("acme.directory", ca.directory());
        config("acme.trust", MockCa.ROOT.chainPem());
        return ca;
    }

    private RunningServer startOn(ServerVariant pair, int port) {
        properties.put(pair.flag(), true);
        properties.put(pair.isListener() ? pair.component() + ".port" : "server.port", port);
        if (pair.isListener()) {
            properties.put(pair.component() + ".address", "127.0.0.1");
        }
        return RunningServer.start(pair, properties);
    }

    private static TlsContext contextOf(RunningServer server) {
        return server.application().getBean(TlsContexts.class).global().orElseThrow();
    }

    private static dev.jsse.internal.acme.AcmeManager acmeOf(RunningServer server) {
        return ((DefaultTlsContext) contextOf(server)).acme();
    }

    /** Waits until another certificate than this one, which may be null, is served. */
    private static Certificate next(HttpsProbe client, RunningServer server, Certificate before) {
        return soon().ignoreExceptionsInstanceOf(IOException.class)
                .until(() -> served(client, server), now -> !Objects.equals(now, before));
    }

    private static Certificate served(HttpsProbe client, RunningServer server) throws IOException {
        try (SSLSocket socket = client.connect(server.port())) {
            Certificate leaf = socket.getSession().getPeerCertificates()[0];
            socket.getSession().invalidate();
            return leaf;
        }
    }

    private static String protocolOf(TestCertificate root, RunningServer server) throws IOException {
        try (SSLSocket socket = (SSLSocket)
                PlainJsse.context(ALICE, root).getSocketFactory().createSocket("127.0.0.1", server.port())) {
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setServerNames(List.of(new SNIHostName(SHOP)));
            parameters.setApplicationProtocols(new String[] {"h2", "http/1.1"});
            socket.setSSLParameters(parameters);
            socket.startHandshake();
            return socket.getApplicationProtocol();
        }
    }

    private static DocumentContext json(RunningServer server, String endpoint) throws IOException {
        String response = HttpsProbe.plainText(server.managementPort(), "/actuator/" + endpoint);
        return JsonPath.parse(response.substring(response.indexOf("\r\n\r\n")));
    }

    private static ConditionFactory soon() {
        return await().pollInterval(Duration.ofMillis(100)).atMost(Duration.ofSeconds(40));
    }

    /** A user's provider, whose API lets nobody add a record. */
    static class Cloud {

        @Bean
        AcmeDnsProvider cloud() {
            return new AcmeDnsProvider() {
                @Override
                public void addTxtRecord(String name, String value) throws IOException {
                    throw new IOException("No access to " + name);
                }

                @Override
                public void removeTxtRecord(String name, String value) {}
            };
        }
    }
}
