package dev.jsse.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.Ports;
import dev.jsse.testing.ServerProcess;
import dev.jsse.testing.TestFiles;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Spring Cloud Vault's bundle from a real Vault in dev mode. */
@Tag("debian")
class VaultPkiTest extends SourceTest {

    private static final String TOKEN = "test-root-token";

    private final int vaultPort = Ports.free();
    private final String vault = "http://127.0.0.1:" + vaultPort;

    @Test
    void aServerIsRenewedTwiceAndFailsNoRequest() throws Exception {
        closing(new ServerProcess(
                        folder,
                        vaultPort,
                        Map.of("HOME", folder.toString()),
                        "vault",
                        "server",
                        "-dev",
                        "-dev-no-store-token",
                        "-dev-root-token-id=" + TOKEN,
                        "-dev-listen-address=127.0.0.1:" + vaultPort))
                .waitForLog("Root Token");
        post("sys/mounts/pki", "{\"type\":\"pki\"}");
        String root = post(
                        "pki/root/generate/internal",
                        "{\"common_name\":\"Vault CA\",\"key_type\":\"ec\",\"ttl\":\"24h\"}")
                .replaceFirst("(?s).*?\"certificate\":\"(.*?)\".*", "$1")
                .replace("\\n", "\n");
        post("pki/roles/web", "{\"allow_localhost\":true,\"key_type\":\"ec\"}");
        int port = port(run(
                shop(),
                "spring.cloud.vault.enabled=true",
                "spring.cloud.vault.uri=" + vault,
                "spring.cloud.vault.token=" + TOKEN,
                "spring.cloud.vault.ssl.bundle.web.role-name=web",
                "spring.cloud.vault.ssl.bundle.web.common-name=localhost",
                "spring.cloud.vault.ssl.bundle.web.ttl=30s",
                "spring.cloud.vault.ssl.lifecycle.expiry-threshold=20s",
                "ssl.config.key-managers.bundle=web",
                "ssl.config.trust-managers.bundle=web",
                TOMCAT));

        Set<BigInteger> serials = ConcurrentHashMap.newKeySet();
        await().atMost(Duration.ofSeconds(70))
                .pollInterval(Duration.ofMillis(200))
                .until(() -> {
                    // A new client each time, so that no session is resumed.
                    HttpsProbe client = new HttpsProbe(TestFiles.parameters(null, TestFiles.store(root, null))
                            .createClientSSLContext());
                    try (SSLSocket socket = client.connect(port)) {
                        X509Certificate shown =
                                (X509Certificate) socket.getSession().getPeerCertificates()[0];
                        shown.checkValidity();
                        assertThat(client.get(socket).body()).contains("open");
                        serials.add(shown.getSerialNumber());
                    }
                    return serials.size() >= 3;
                });
    }

    private String post(String path, String json) throws Exception {
        HttpResponse<String> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(vault + "/v1/" + path))
                                .header("X-Vault-Token", TOKEN)
                                .POST(HttpRequest.BodyPublishers.ofString(json))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isBetween(200, 204);
        return response.body();
    }
}
