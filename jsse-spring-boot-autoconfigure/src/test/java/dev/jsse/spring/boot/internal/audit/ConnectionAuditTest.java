package dev.jsse.spring.boot.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.internal.handshake.HandshakeObservers;
import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLSocket;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Recording;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The audit while it is off, and on a JVM that shows it nothing. */
class ConnectionAuditTest {

    @Test
    void withoutFlightRecorderAndProcItShowsOurConnectionsAndSaysWhatItMisses(@TempDir Path empty) throws Exception {
        TestCertificate ca = TestCertificate.ca("CA");
        try (ObservingServer server = ObservingServer.of(ca.localhost("server"), ca);
                ConnectionAudit audit = new ConnectionAudit(new AllowList(List.of(), false), empty, correlator -> {
                    throw new NoClassDefFoundError("jdk/jfr/Event");
                })) {
            ObservingServer.ask(TestFiles.parameters(ca.issue("alice").build(), ca)
                    .createClientSSLContext()
                    .getSocketFactory()
                    .createSocket("localhost", server.port()));
            assertThat(audit.connections())
                    .filteredOn(row -> row.port() == server.port())
                    .singleElement()
                    .satisfies(row -> assertThat(row.protection()).isEqualTo(Protection.CONTEXT));
            assertThat(audit.limits())
                    .satisfiesExactly(
                            first -> assertThat(first).contains("Flight Recorder"),
                            second -> assertThat(second).contains("/proc"));
        }
        assertThat(HandshakeObservers.isActive()).isFalse();
    }

    @Test
    @Tag("slow")
    @EnabledOnOs(OS.LINUX)
    void afterSomeoneStopsItsRecordingOurConnectionsAreStillNoViolations() throws Exception {
        TestCertificate ca = TestCertificate.ca("CA");
        List<Recording> others = FlightRecorder.getFlightRecorder().getRecordings();
        try (ObservingServer server = ObservingServer.of(ca.localhost("server"), ca);
                ConnectionAudit audit = new ConnectionAudit(
                        new AllowList(List.of(), false), Path.of("/proc/self"), FlightRecording::new)) {
            FlightRecorder.getFlightRecorder().getRecordings().stream()
                    .filter(recording -> !others.contains(recording))
                    .forEach(Recording::stop);
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> audit.limits().toString().contains("Flight Recorder"));
            try (SSLSocket open =
                    (SSLSocket) TestFiles.parameters(ca.issue("alice").build(), ca)
                            .createClientSSLContext()
                            .getSocketFactory()
                            .createSocket("localhost", server.port())) {
                open.startHandshake();
                assertThat(audit.connections())
                        .filteredOn(row -> row.direction() == Direction.OUTBOUND && row.port() == server.port())
                        .extracting(TlsConnection::protection)
                        .containsExactly(Protection.CONTEXT);
            }
        }
    }

    @Test
    void itIsOffUnlessBothSwitchesAreOn() {
        ApplicationContextRunner runner =
                new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(AuditAutoConfiguration.class));
        runner.run(application -> assertThat(application).doesNotHaveBean(TlsAudit.class));
        runner.withPropertyValues("jsse.audit.enabled=true", "jsse.enabled=false")
                .run(application -> assertThat(application).doesNotHaveBean(TlsAudit.class));
    }
}
