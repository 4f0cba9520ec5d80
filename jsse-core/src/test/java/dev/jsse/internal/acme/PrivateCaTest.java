package dev.jsse.internal.acme;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.AcmeDnsParameters;
import dev.jsse.AcmeKeyType;
import dev.jsse.internal.Certificates;
import dev.jsse.testing.Bind;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Ports;
import dev.jsse.testing.ServerProcess;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Caddy, whose ACME server is step-ca's, and Vault. Both connect to port 443 only, so this must run as root. */
@Tag("debian")
class PrivateCaTest extends WithMockCa {

    private static final TestCertificate HTTPS = TestCertificate.ca("HTTPS of the CA");
    private static final TestCertificate ROOT = TestCertificate.ca("Company root");

    private final int port = Ports.free();
    private final String origin = "https://127.0.0.1:" + port;
    private Bind bind;
    private ServerProcess server;

    @BeforeEach
    void prepare() throws IOException {
        bind = new Bind(folder.resolve("bind"));
        TestCertificate https = HTTPS.localhost("ca");
        TestFiles.write(folder.resolve("https.crt"), https.chainPem());
        TestFiles.write(folder.resolve("https.key"), https.keyPem());
        acme.setTrust(HTTPS.chainPem());
    }

    @AfterEach
    void stopServers() {
        bind.close();
        if (server != null) {
            server.close();
        }
    }

    @Test
    void caddyShowsWhyAChallengeIsPendingAndIssuesOnceThePortOpens() throws Exception {
        startCaddy();
        // An address, because Caddy uses our name server only for TXT records.
        acme.setDomains(List.of("127.0.0.1"));
        var context = start();
        OrderStatus status = failure(context);
        assertThat(status.error()).contains("The CA says of 127.0.0.1", "(connection)", "Port 443");
        assertThat(status.nextAttempt()).isBefore(Instant.now().plusSeconds(31));
        var order = new AcmeStorage(settings()).order().orElseThrow();

        try (SocketServer late = new SocketServer(context, 443)) {
            assertThat(late.port()).isEqualTo(443);
            until(() -> context.acme().missing().isEmpty());
        }
        assertThat(served(context, "127.0.0.1", ROOT).getPublicKey())
                .isEqualTo(order.keys().getPublic());
        context.close();

        assertWildcardIsIssued();
    }

    @Test
    void aVaultRoleWithItsDefaultsNeedsRsa() throws Exception {
        startVault();
        try (SocketServer answering = new SocketServer(load(), 443)) {
            assertThat(answering.port()).isEqualTo(443);
            assertThat(runOnce().error()).contains("badCSR", "acme.keyType", "acme.commonName");

            acme.setKeyType(AcmeKeyType.RSA_2048);
            acme.setCommonName(true);
            assertThat(runOnce().error()).isNull();
        }
        X509Certificate issued = served(load(), SHOP, ROOT);
        assertThat(issued.getPublicKey().getAlgorithm()).isEqualTo("RSA");
        assertThat(TestFiles.commonName(issued)).isEqualTo(SHOP);

        assertWildcardIsIssued();
    }

    private void assertWildcardIsIssued() throws Exception {
        acme.setDomains(List.of(SHOP, "*.shop.test"));
        acme.setChallenge("dns-01");
        acme.setDns(new AcmeDnsParameters());
        acme.getDns().setServer(bind.address());
        acme.getDns().setTsigKey(Bind.KEY);
        acme.getDns().setTsigSecret(Bind.SECRET);
        assertThat(runOnce().error()).isNull();
        assertThat(Certificates.dnsNames(served(load(), "any.shop.test", ROOT))).contains("*.shop.test");
    }

    private void startCaddy() throws IOException {
        TestFiles.write(folder.resolve("root.crt"), ROOT.chainPem());
        TestFiles.write(folder.resolve("root.key"), ROOT.keyPem());
        TestFiles.write(folder.resolve("caddy.json"), """
                {"admin": {"disabled": true, "config": {"persist": false}},
                 "apps": {
                  "pki": {"certificate_authorities": {"local": {"install_trust": false,
                    "root": {"certificate": "root.crt", "private_key": "root.key"}}}},
                  "tls": {"disable_ocsp_stapling": true,
                    "certificates": {"load_files": [{"certificate": "https.crt", "key": "https.key"}]}},
                  "http": {"servers": {"ca": {"listen": ["127.0.0.1:%d"], "protocols": ["h1"],
                    "automatic_https": {"disable": true}, "tls_connection_policies": [{}],
                    "routes": [{"handle": [{"handler": "acme_server", "resolvers": ["%s"],
                      "policy": {"allow_wildcard_names": true}}]}]}}}}}
                """.formatted(port, bind.address()));
        server = new ServerProcess(
                folder, port, Map.of("HOME", folder.toString()), "caddy", "run", "--config", "caddy.json");
        acme.setDirectory(origin + "/acme/local/directory");
    }

    private void startVault() throws Exception {
        TestFiles.write(folder.resolve("vault.hcl"), """
                listener "tcp" {
                  address = "127.0.0.1:%d"
                  cluster_address = "127.0.0.1:%d"
                  tls_cert_file = "https.crt"
                  tls_key_file = "https.key"
                }
                """.formatted(port, Ports.free()));
        server = new ServerProcess(
                folder,
                port,
                Map.of("HOME", folder.toString()),
                "vault",
                "server",
                "-dev",
                "-dev-no-store-token",
                "-dev-root-token-id=test",
                "-dev-listen-address=127.0.0.1:" + Ports.free(),
                "-config=vault.hcl");
        server.waitForLog("Root Token");
        vault("sys/mounts/pki", """
                {"type": "pki", "config": {"allowed_response_headers": ["Replay-Nonce", "Link", "Location"]}}""");
        vault("pki/config/ca", "{\"pem_bundle\": \"" + (ROOT.keyPem() + ROOT.chainPem()).replace("\n", "\\n") + "\"}");
        vault("pki/config/cluster", "{\"path\": \"" + origin + "/v1/pki\"}");
        vault("pki/roles/web", "{\"allow_any_name\": true}");
        vault("pki/config/acme", """
                {"enabled": true, "dns_resolver": "%s",
                 "challenge_permitted_ip_ranges": ["127.0.0.1/32"]}
                """.formatted(bind.address()));
        acme.setDirectory(origin + "/v1/pki/roles/web/acme/directory");
    }

    private void vault(String path, String json) throws Exception {
        HttpResponse<String> response = HttpClient.newBuilder()
                .sslContext(PlainJsse.context(null, HTTPS))
                .build()
                .send(
                        HttpRequest.newBuilder(URI.create(origin + "/v1/" + path))
                                .header("X-Vault-Token", "test")
                                .POST(HttpRequest.BodyPublishers.ofString(json))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isIn(200, 204);
    }
}
