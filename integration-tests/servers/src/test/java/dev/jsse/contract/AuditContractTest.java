package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.testing.HttpsProbe;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.springframework.context.SmartLifecycle;

/** The audit's rows for a secured port and a plain one, its endpoint and its gauge. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
class AuditContractTest extends ServerContract {

    @OncePerServer
    void theSecuredPortIsOnTheContextAndThePlainOneIsAViolation(ServerVariant pair) throws Exception {
        requireClientCertificates();
        properties.put("spring.main.lazy-initialization", false);
        properties.put("management.endpoints.web.exposure.include", "*");
        properties.put("jsse.audit.enabled", true);
        properties.put("jsse.audit.allow-loopback", false);
        try (RunningServer server = start(pair);
                RunningServer plain = RunningServer.start(pair, Map.of())) {
            client(MALLORY).assertRefused(server.port());
            client(ALICE).get(server.port());
            HttpsProbe.plainText(plain.port(), "/");
            List<TlsConnection> rows =
                    server.application().getBean(TlsAudit.class).connections();
            assertThat(inbound(rows, server.port())).singleElement().satisfies(row -> {
                assertThat(row.protection()).isEqualTo(Protection.CONTEXT);
                assertThat(row.peers()).containsExactly("CN=alice");
                assertThat(row.count()).isOne();
            });
            // Netty's native transport writes where Flight Recorder does not see it.
            assertThat(inbound(rows, plain.port())).singleElement().satisfies(row -> {
                assertThat(row.protection())
                        .isEqualTo(pair.component().endsWith("netty") ? Protection.UNKNOWN : Protection.PLAIN);
                assertThat(row.allowed()).isFalse();
            });
            assertThat(server.application()
                            .getBean(MeterRegistry.class)
                            .get("tls.audit.violations")
                            .gauge()
                            .value())
                    .isGreaterThanOrEqualTo(
                            rows.stream().filter(row -> !row.allowed()).count());
            if (!pair.isListener()) {
                String json = client(ALICE).path("/actuator/tlsconnections").response(server.port());
                assertThat(JsonPath.<List<Map<String, Object>>>read(
                                json.substring(json.indexOf('{')), "$.connections[?(@.context == 'global')]"))
                        .singleElement()
                        .satisfies(row -> assertThat(row)
                                .containsEntry("direction", "inbound")
                                .containsEntry("host", "127.0.0.1")
                                .containsEntry("port", server.port())
                                .containsEntry("protection", "context")
                                .containsEntry("allowed", true)
                                .containsKeys("protocol", "cipherSuite", "peers", "count", "firstSeen", "lastSeen"));
            }
        }
    }

    /** Asked for its port before it has started, Tomcat adds a plain connector on port 8080. */
    @OncePerBootVersion
    void aPollDuringStartUpOpensNoPort(ServerVariant pair) {
        properties.put(pair.flag(), true);
        properties.put("jsse.audit.enabled", true);
        try (RunningServer server =
                RunningServer.start(pair, properties, application -> application.registerBean(SlowToStart.class))) {
            Object service = server.application();
            for (String getter : List.of("getWebServer", "getTomcat", "getService")) {
                service = BootVersions.get(service, getter);
            }
            assertThat((Object[]) BootVersions.get(service, "findConnectors")).hasSize(1);
            assertThat(inbound(server.application().getBean(TlsAudit.class).connections(), server.port()))
                    .extracting(TlsConnection::protection)
                    .containsExactly(Protection.CONTEXT);
        }
    }

    /** Starts before the server, and takes as long as one poll. */
    record SlowToStart(TlsAudit audit) implements SmartLifecycle {

        @Override
        public int getPhase() {
            return 0;
        }

        @Override
        public void start() {
            audit.connections();
        }

        @Override
        public void stop() {}

        @Override
        public boolean isRunning() {
            return false;
        }
    }

    private static List<TlsConnection> inbound(List<TlsConnection> rows, int port) {
        return rows.stream()
                .filter(row -> row.direction() == Direction.INBOUND && row.port() == port)
                .toList();
    }
}
