package dev.jsse.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.ManualPage;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the Kubernetes guide's configuration and probes, on files laid out as a kubelet mounts a Secret. */
@Tag("slow")
class KubernetesGuideTest extends SourceTest {

    @Test
    void probesNeedNoCertificateAndBothPortsFollowARenewal() throws IOException {
        ManualPage guide = ManualPage.named("kubernetes.md");
        TestFiles.writeTrust(Files.createDirectory(folder.resolve("trust")).resolve("ca.crt"), CA);
        Path secret = Files.createDirectory(folder.resolve("tls"));
        mount(secret, SERVER);
        Files.createSymbolicLink(secret.resolve("tls.crt"), Path.of("..data/tls.crt"));
        Files.createSymbolicLink(secret.resolve("tls.key"), Path.of("..data/tls.key"));
        var application = run(
                shop(),
                guide.configuration("/var/run/tls", folder),
                "server.port=0",
                "ssl.config.reload.interval=50ms",
                "management.server.port=0",
                "management.server.address=127.0.0.1");
        int port = port(application);
        int management = application.getEnvironment().getRequiredProperty("local.management.port", Integer.class);

        assertThat(client(SERVER, CA).get(port).server()).isEqualTo("server");
        client(null, CA).assertRefused(port);
        assertThat(Pattern.compile("/actuator[\\w/]+")
                        .matcher(guide.block("httpGet"))
                        .results())
                .hasSize(2)
                .allSatisfy(probe -> assertThat(client(null, CA)
                                .path(probe.group())
                                .get(management)
                                .body())
                        .contains("UP"));

        mount(secret, CA.localhost("renewed"));

        await().untilAsserted(() -> {
            assertThat(client(SERVER, CA).get(port).server()).isEqualTo("renewed");
            assertThat(client(null, CA).path("/actuator/health").get(management).server())
                    .isEqualTo("renewed");
        });
    }

    private static void mount(Path secret, TestCertificate identity) throws IOException {
        Path version = Files.createTempDirectory(secret, "..version");
        TestFiles.write(version.resolve("tls.crt"), identity.chainPem());
        TestFiles.write(version.resolve("tls.key"), identity.keyPem());
        Path link = Files.createSymbolicLink(secret.resolve("..next"), version.getFileName());
        Files.move(link, secret.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
    }
}
