package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;

class MetricsTest extends StarterTest {

    private final MeterRegistry meters = new SimpleMeterRegistry();

    @Test
    void expiryFollowsRotationAndReloadsAreCounted() {
        global("ssl.config.reload.enabled=false").run(application -> {
            application.getBean(MeterBinder.class).bindTo(meters);
            assertThat(daysLeft()).isEqualTo(Map.of("identity CN=server", 90L, "anchor CN=Our CA", 365L));

            TestFiles.writeKeys(
                    keys,
                    CA.issue("server")
                            .valid(Duration.ofDays(-1), Duration.ofDays(7))
                            .build());
            TestFiles.writeTrust(trust, FOREIGN_CA, TestCertificate.ca("Foreign CA"));
            globalOf(application).reload();
            assertThat(daysLeft())
                    .isEqualTo(Map.of(
                            "identity CN=server", 7L, "anchor CN=Foreign CA", 365L, "anchor CN=Foreign CA #2", 365L));

            TestFiles.write(trust, "");
            assertThatThrownBy(globalOf(application)::reload).isInstanceOf(TlsConfigurationException.class);
            for (String outcome : List.of("success", "failure")) {
                assertThat(meters.get("tls.reloads")
                                .tags("context", "global", "outcome", outcome)
                                .counter()
                                .count())
                        .isEqualTo(1);
            }
        });
    }

    @Test
    void refusedPeersAreCountedByReasonAndAddNoSeries() {
        global().run(application -> {
            application.getBean(MeterBinder.class).bindTo(meters);
            int series = meters.getMeters().size();
            for (TestCertificate peer : List.of(
                    FOREIGN_CA.localhost("a"),
                    FOREIGN_CA.localhost("b"),
                    CA.issue("c").names("c.test").build())) {
                assertThatThrownBy(() ->
                                Handshake.between(globalOf(application).sslContext(), PlainJsse.context(peer, CA)))
                        .isInstanceOf(SSLHandshakeException.class);
            }
            assertThat(meters.get("tls.peers.refused")
                            .tag("reason", "untrusted")
                            .counter()
                            .count())
                    .isEqualTo(2);
            assertThat(meters.get("tls.peers.refused")
                            .tag("reason", "host-name")
                            .counter()
                            .count())
                    .isEqualTo(1);
            assertThat(meters.get("tls.handshakes.failed").counters())
                    .filteredOn(counter -> counter.count() > 0)
                    .extracting(counter -> counter.getId().getTags() + " " + counter.count())
                    .containsExactlyInAnyOrder(
                            "[tag(context=global), tag(reason=untrusted), tag(side=client)] 2.0",
                            "[tag(context=global), tag(reason=host-name), tag(side=client)] 1.0");
            assertThat(meters.getMeters()).hasSize(series);
        });
    }

    private Map<String, Long> daysLeft() {
        return meters.get("tls.certificate.expiry").gauges().stream()
                .collect(Collectors.toMap(
                        gauge -> gauge.getId().getTag("role") + " "
                                + gauge.getId().getTag("subject"),
                        gauge -> Math.round(gauge.value() / 86_400)));
    }
}
