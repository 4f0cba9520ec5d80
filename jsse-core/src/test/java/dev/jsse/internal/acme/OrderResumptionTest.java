package dev.jsse.internal.acme;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.TlsListener;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An order is kept for as long as it can still give a certificate. */
class OrderResumptionTest extends WithMockCa {

    @ParameterizedTest
    @CsvSource({"503, serverInternal", "404, malformed"})
    void aFailedDownloadIsRepeated(int status, String type) throws Exception {
        ca.once("certificate", MockCa.problem(status, type, "Not yet", null));
        assertThat(runOnce().error()).isNull();
        assertServedAfterOneOrder();
    }

    @Test
    void aListenerThatInterruptsItsThreadDoesNotEndRenewal() throws Exception {
        // With no polling, the renewal thread is the one that tells the listeners.
        DefaultTlsContext context = DefaultTlsContext.load(SettingsReader.context(parameters, Setting.JAVA));
        opened.add(context);
        context.addListener(new TlsListener() {
            @Override
            public void reloaded() {
                Thread.currentThread().interrupt();
            }
        });
        context.acme().start(Duration.ZERO);
        X509Certificate first = next(context, null);

        Files.delete(settings().identityFile());

        assertThat(next(context, first)).isNotEqualTo(first);
    }

    @Test
    void aStopWhileThePreferredChainDownloadsDoesNotSettleForTheDefault() throws Exception {
        acme.setPreferredChain("Another Root");
        AcmeStorage storage = new AcmeStorage(settings());
        ca.on("alternate", exchange -> {});
        ca.on("certificate", exchange -> {
            PublicKey key = Unchecked.get(storage::order).orElseThrow().keys().getPublic();
            X509Certificate leaf = MockCa.issue(
                    key, List.of(SHOP), Instant.now(), Instant.now().plus(ca.lifetime));
            exchange.getResponseHeaders().set("Link", "</alternate>;rel=\"alternate\"");
            String chain = TestFiles.pem("CERTIFICATE", Unchecked.get(leaf::getEncoded));
            MockCa.answer(200, "application/pem-certificate-chain", chain, null).handle(exchange);
        });
        DefaultTlsContext context = start();
        until(() -> !ca.requests("alternate").isEmpty());

        context.close();

        assertThat(settings().identityFile()).doesNotExist();
        assertThat(storage.orderFile()).exists();
    }

    @Test
    @Tag("slow")
    void aMissingDownloadKeepsTheOrderForAnHour() throws Exception {
        // A wait this long ends the attempt at once.
        ca.on("certificate", MockCa.problem(404, "malformed", "No such certificate", "60"));
        assertThat(runOnce().error()).contains("download is tried again").doesNotContain("delete");
        runWithoutBackoff();
        assertThat(ca.requests("new-order")).hasSize(1);

        Files.setLastModifiedTime(orderFile(), FileTime.from(Instant.now().minusSeconds(3700)));
        runWithoutBackoff();
        assertThat(orderFile()).doesNotExist();
    }

    @Test
    void aStopWhileProcessingCostsNothing() throws Exception {
        ca.processing = true;
        var context = start();
        until(this::isPollingAfterFinalize);
        context.close();
        assertThat(Files.getPosixFilePermissions(orderFile())).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertNextStartCollectsIt();
    }

    @Test
    @Tag("slow")
    void aKillWhileProcessingCostsNothing() throws Exception {
        ca.processing = true;
        Process process = OrderingJvm.start(acme);
        try {
            until(this::isPollingAfterFinalize);
        } finally {
            process.destroyForcibly().waitFor();
        }
        assertNextStartCollectsIt();
    }

    @Test
    @Tag("slow")
    void aRetryAfterOfADayDelaysNeitherPollingNorTheNextAttempt() throws Exception {
        ca.processing = true;
        timeouts = new AcmeTimeouts(ofSeconds(30), ofSeconds(2));
        try (CapturedLog log = new CapturedLog()) {
            OrderStatus status = runOnce();
            assertThat(status.nextAttempt()).isBefore(Instant.now().plusSeconds(31));
            assertThat(log.warnings()).anyMatch(line -> line.contains("The order is kept"));
        }

        timeouts = AcmeTimeouts.DEFAULT;
        Files.delete(new AcmeStorage(settings()).stateFile());
        int polls = ca.requests("order").size();
        var context = start();
        until(() -> ca.requests("order").size() >= polls + 2);
        ca.processing = false;
        next(context, null);
        assertThat(context.acme().status().failures()).isZero();
        assertThat(ca.requests("new-order")).hasSize(1);
    }

    @Test
    @Tag("slow")
    void aPendingChallengeWithAnErrorIsShownAndTriggeredAgainHoweverOftenItFailed() throws Exception {
        String error = ",\"error\":" + MockCa.problemJson("connection", "Connection refused");
        ca.on("authorization", MockCa.answer(200, "application/json", ca.authorization(SHOP, "pending", error), null));
        ca.on(
                "challenge",
                MockCa.answer(
                        200,
                        "application/json",
                        "{\"type\":\"tls-alpn-01\",\"url\":\""
                                + ca.directory().replace("directory", "challenge/" + SHOP) + "\"}",
                        null));
        assertThat(runOnce().error()).contains("Connection refused", "Port 443");

        AcmeStorage storage = new AcmeStorage(settings());
        RenewalState.Backoff once = storage.state(null).backoff();
        storage.save(RenewalState.fresh(null)
                .with(new RenewalState.Backoff(
                        50, Instant.EPOCH, Instant.EPOCH, once.settings(), once.reason(), once.error())));
        OrderStatus status = runOnce();
        assertThat(status.failures()).isEqualTo(51);
        assertThat(status.nextAttempt()).isBefore(Instant.now().plusSeconds(31));
        assertThat(ca.requests("challenge")).hasSize(2);

        ca.on("authorization", null);
        ca.on("challenge", null);
        assertThat(runWithoutBackoff().error()).isNull();
        assertServedAfterOneOrder();
    }

    @Test
    @Tag("slow")
    void theErrorOfAChallengeThatTheCaRetriesIsShownWhileItStaysAnswered() throws Exception {
        String error = ",\"error\":" + MockCa.problemJson("connection", "Connection refused");
        String retrying = ca.authorization(SHOP, "processing", error).replaceFirst("processing", "pending");
        ca.on("authorization", MockCa.answer(200, "application/json", retrying, null));
        try (CapturedLog log = new CapturedLog()) {
            var context = start();
            until(() -> log.warnings().stream().anyMatch(line -> line.contains("Connection refused")));
            assertThat(new PendingChallenges(settings()).find(settings().challenge(), SHOP))
                    .isPresent();
            ca.on("authorization", null);
            next(context, null);
        }
        assertThat(ca.requests("new-order")).hasSize(1);
    }

    @Test
    void anOrderThatFailedOrIsGoneOrDamagedIsReplaced() throws Exception {
        ca.on("finalize", MockCa.problem(500, "serverInternal", "Oops", null));
        runOnce();
        ca.once("order", MockCa.answer(200, "application/json", "{\"status\":\"invalid\"}", null));
        runWithoutBackoff();
        ca.once("order", MockCa.problem(403, "unauthorized", "Another account's", null));
        runWithoutBackoff();
        TestFiles.write(orderFile(), Files.readString(orderFile()).substring(0, 100));
        ca.on("finalize", null);
        assertThat(runWithoutBackoff().error()).isNull();
        assertThat(ca.requests("new-order")).hasSize(4);
    }

    @Test
    void theOrderOfTheStoredCertificateIsNotResumedForItsRenewal() throws Exception {
        var keys = AcmeKeys.generate(settings().keyType());
        var due = MockCa.issue(
                keys.getPublic(),
                acme.getDomains(),
                Instant.now().minus(ofDays(80)),
                Instant.now().plus(ofDays(10)));
        AcmeStorage storage = new AcmeStorage(settings());
        storage.saveIdentity(keys.getPrivate(), List.of(due));
        storage.saveOrder(
                URI.create(ca.directory().replace("directory", "order")).toURL(), keys);
        assertThat(runOnce().error()).isNull();
        assertThat(served(load(), SHOP).getPublicKey()).isNotEqualTo(keys.getPublic());
    }

    private void assertNextStartCollectsIt() throws Exception {
        assertThat(new AcmeStorage(settings()).state(null).backoff()).isEqualTo(RenewalState.Backoff.NONE);
        ca.processing = false;
        until(() -> runOnce().error() != null || Files.exists(settings().identityFile()));
        assertServedAfterOneOrder();
    }

    private void assertServedAfterOneOrder() throws Exception {
        assertThat(served(load(), SHOP)).isNotNull();
        assertThat(ca.requests("new-order")).hasSize(1);
        assertThat(ca.requests("finalize")).hasSize(1);
        assertThat(orderFile()).doesNotExist();
    }

    private boolean isPollingAfterFinalize() {
        List<String> requests = ca.requests("");
        return !ca.requests("finalize").isEmpty()
                && requests.get(requests.size() - 1).startsWith("/order");
    }

    private Path orderFile() {
        return new AcmeStorage(settings()).orderFile();
    }
}
