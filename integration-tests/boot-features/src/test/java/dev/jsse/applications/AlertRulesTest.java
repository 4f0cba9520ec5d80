package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.ManualPage;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestFiles;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Has {@code promtool} evaluate the manual's alert rules on real scrapes. */
@Tag("debian")
class AlertRulesTest extends ApplicationTest {

    @Test
    void eachRuleFiresForItsFaultAndNoneForAHealthyApplication() throws Exception {
        TestFiles.write(
                folder.resolve("rules.yml"), ManualPage.named("kubernetes.md").block("groups:"));
        promtool("check", "rules", "rules.yml");

        MockCa ca = closing(new MockCa());
        ca.on("directory", MockCa.problem(429, "rateLimited", "Come back later", "3600"));
        Path crl = TestFiles.write(folder.resolve("ca.crl"), CA.crl());
        String[] healthy = context(
                "ssl.config",
                SERVER,
                "ssl.config.reload.interval=50ms",
                "ssl.config.trust-managers.revocation.crls=" + crl);
        assertFiring(meters(healthy).scrape());

        Files.write(crl, CA.crl(Instant.now().plusSeconds(600), List.of()));
        PrometheusMeterRegistry meters = meters(context(
                "ssl.config",
                CA.issue("ending")
                        .valid(Duration.ofDays(-80), Duration.ofDays(10))
                        .build(),
                "ssl.config.reload.interval=50ms",
                "ssl.config.trust-managers.revocation.crls=" + crl,
                "ssl.contexts.shop.acme.domains=shop.test",
                "ssl.contexts.shop.acme.directory=" + ca.directory(),
                "ssl.contexts.shop.acme.trust=" + TestFiles.writeTrust(folder.resolve("mock.pem"), MockCa.ROOT),
                "ssl.contexts.shop.acme.storage=" + folder.resolve("acme"),
                "ssl.contexts.probes.extends=shop"));
        TestFiles.write(folder.resolve("ending.pem"), "broken");
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(meters.scrape())
                        .contains("tls_reload_failing{context=\"global\"} 1", "reason=\"rate-limited\"} 1"));
        assertFiring(
                meters.scrape(),
                "TlsCertificateExpiresSoon",
                "TlsReloadFailing",
                "TlsCrlStaleSoon",
                "TlsAcmeOrdersFailing");
        assertThat(ca.requests("directory"))
                .as("the context that extends shop orders nothing")
                .hasSize(1);
    }

    private PrometheusMeterRegistry meters(String... properties) {
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        run(withNoServer(), properties).getBean("tlsMetrics", MeterBinder.class).bindTo(meters);
        return meters;
    }

    /** Exactly these alerts fire, once each, if the scrape stays the same for two hours. */
    private void assertFiring(String scrape, String... alerts) throws Exception {
        String series = scrape.lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.replaceFirst(
                        "(.*) (\\S+)",
                        "{series: '$1', values: '" + "$2 ".repeat(30).strip() + "'}"))
                .collect(Collectors.joining(", "));
        String expected = Stream.of(alerts)
                .map(alert -> "{labels: '{alertname=\"" + alert + "\"}', value: 1}")
                .collect(Collectors.joining(", "));
        TestFiles.write(folder.resolve("test.yml"), """
                rule_files: [rules.yml]
                tests:
                  - interval: 4m
                    input_series: [%s]
                    promql_expr_test:
                      - expr: count by (alertname) (ALERTS{alertstate="firing"})
                        eval_time: 110m
                        exp_samples: [%s]
                """.formatted(series, expected));
        promtool("test", "rules", "test.yml");
    }

    private void promtool(String... arguments) throws Exception {
        Path log = folder.resolve("promtool.log");
        Process process = new ProcessBuilder(Stream.concat(Stream.of("promtool"), Stream.of(arguments))
                        .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        closing(process::destroyForcibly);
        assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
        assertThat(process.exitValue()).as(Files.readString(log)).isZero();
    }
}
