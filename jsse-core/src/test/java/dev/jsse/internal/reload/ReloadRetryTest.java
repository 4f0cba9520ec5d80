package dev.jsse.internal.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.material.Subscriptions;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each load downloads the trust store, so the server counts the loads. */
class ReloadRetryTest {

    private static final TestCertificate CA = TestCertificate.ca("CA");

    private final AtomicInteger loads = new AtomicInteger();
    private HttpServer server;
    private Path file;
    private MaterialReloader reloader;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            loads.incrementAndGet();
            byte[] body = CA.chainPem().getBytes(StandardCharsets.US_ASCII);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        file = folder.resolve("identity.pem");
        write(CA.localhost("first"));
        SSLContextParameters parameters = TestFiles.parameters(
                TestFiles.store(file, null),
                TestFiles.store("http://localhost:" + server.getAddress().getPort() + "/ca.pem", null));
        reloader = new MaterialReloader(
                SettingsReader.context(parameters, Setting.JAVA),
                Subscriptions.open(List.of(), Duration.ZERO),
                warning -> {},
                null);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void anUnchangedBadFileIsRetriedWithBackOffAndItsRepairAtOnce() {
        TestFiles.write(file, "half written");
        poll(32);
        loads.set(0);
        poll(65);
        assertThat(loads).hasValue(2);

        TestCertificate repaired = CA.localhost("repaired");
        write(repaired);
        poll(1);
        assertServes(repaired);
    }

    @Test
    void aPostdatedCertificateIsAdoptedAtTheFirstPollAfterItsStart() {
        TestCertificate early = CA.issue("early")
                .valid(Duration.ofSeconds(2), Duration.ofDays(1))
                .build();
        write(early);
        poll(8);
        await().until(() -> Certificates.isValidAt(early.certificate(), Instant.now()));
        poll(1);
        assertServes(early);
    }

    private void write(TestCertificate identity) {
        TestFiles.write(file, identity.keyPem() + identity.chainPem());
    }

    private void poll(int times) {
        for (int i = 0; i < times; i++) {
            reloader.poll();
        }
    }

    private void assertServes(TestCertificate identity) {
        assertThat(reloader.current().identities().all().get(0).leaf()).isEqualTo(identity.certificate());
        assertThat(reloader.lastReload().failure()).isNull();
    }
}
