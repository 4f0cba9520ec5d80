package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.TlsConfigurationException;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @Test
    void anIdentityExpiresWithTheIntermediateCaThatPeersNeed() {
        TestCertificate intermediate = CA.issue("Issuing CA")
                .ca()
                .valid(Duration.ofDays(-1), Duration.ofDays(3))
                .build();
        TestFiles.writeKeys(keys, intermediate.localhost("server"));
        global().run(application -> {
            application.getBean(MeterBinder.class).bindTo(meters);
            assertThat(daysLeft()).containsEntry("identity CN=server", 3L);
        });
    }

    @Test
    void aCrossCertificateThatPeersDoNotNeedDoesNotShortenTheExpiry() {
        TestCertificate cross = FOREIGN_CA
                .issue("Our CA")
                .ca()
                .keys(CA.keys())
                .valid(Duration.ofDays(-1), Duration.ofDays(60))
                .build();
        TestFiles.write(keys, SERVER.chainPem() + cross.chainPem() + SERVER.keyPem());
        global().run(application -> {
            application.getBean(MeterBinder.class).bindTo(meters);
            assertThat(daysLeft()).containsEntry("identity CN=server", 90L);
        });
    }

    @Test
    void aReloadIsFailingForAsLongAsTheFilesAreBroken() {
        global("ssl.config.reload.interval=20ms").run(application -> {
            application.getBean(MeterBinder.class).bindTo(meters);
            Gauge failing =
                    meters.get("tls.reload.failing").tag("context", "global").gauge();
            assertThat(failing.value()).isZero();
            TestFiles.write(trust, "broken");
            await().pollInterval(Duration.ofMillis(10)).until(() -> failing.value() == 1);
            assertThatThrownBy(globalOf(application)::reload).isInstanceOf(TlsConfigurationException.class);
            assertThat(failing.value()).isOne();
            TestFiles.writeTrust(trust, CA);
            await().pollInterval(Duration.ofMillis(10)).until(() -> failing.value() == 0);
            assertThat(meters.get("tls.crl.next.update").gauge().value()).isNaN();
        });
    }

    @ParameterizedTest
    @CsvSource({"5, 9, 5", "5, 3, 3", "-1, 9, -1"})
    void theFirstCrlToBecomeStaleCountsUnlessALaterOneStandsIn(int ours, int foreign, long expected) {
        TestFiles.writeTrust(trust, CA, FOREIGN_CA);
        Path crls = TestFiles.write(
                folder.resolve("crls.pem"),
                crl(CA, -1) + crl(CA, Math.min(2, ours)) + crl(CA, ours) + crl(FOREIGN_CA, foreign));
        global("ssl.config.trust-managers.revocation.crls=" + crls).run(application -> {
            application.getBean(MeterBinder.class).bindTo(meters);
            assertThat(Math.round(meters.get("tls.crl.next.update").gauge().value() / 3600))
                    .isEqualTo(expected);
        });
    }

    private static String crl(TestCertificate ca, int hours) {
        return TestFiles.pem("X509 CRL", ca.crl(Instant.now().plus(Duration.ofHours(hours)), List.of()));
    }

    private Map<String, Long> daysLeft() {
        return meters.get("tls.certificate.expiry").gauges().stream()
                .collect(Collectors.toMap(
                        gauge -> gauge.getId().getTag("role") + " "
                                + gauge.getId().getTag("subject"),
                        gauge -> Math.round(gauge.value() / 86_400)));
    }
}
