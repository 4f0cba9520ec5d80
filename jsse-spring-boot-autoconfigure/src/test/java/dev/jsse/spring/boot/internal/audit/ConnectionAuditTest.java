package dev.jsse.spring.boot.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.handshake.HandshakeObservers;
import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection.Protection;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The audit while it is off, and on a JVM that shows it nothing. */
class ConnectionAuditTest {

    @Test
    void withoutFlightRecorderAndProcItShowsOurConnectionsAndSaysWhatItMisses(@TempDir Path empty) throws Exception {
        TestCertificate ca = TestCertificate.ca("CA");
        try (ObservingServer server = ObservingServer.of(ca.localhost("server"), ca);
                ConnectionAudit audit = new ConnectionAudit(new AllowList(List.of(), false), empty, evidence -> {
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
    void itIsOffUnlessBothSwitchesAreOn() {
        ApplicationContextRunner runner =
                new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(AuditAutoConfiguration.class));
        runner.run(application -> assertThat(application).doesNotHaveBean(TlsAudit.class));
        runner.withPropertyValues("jsse.audit.enabled=true", "jsse.enabled=false")
                .run(application -> assertThat(application).doesNotHaveBean(TlsAudit.class));
    }
}
