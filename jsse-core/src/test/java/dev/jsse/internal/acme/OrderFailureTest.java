package dev.jsse.internal.acme;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static java.time.temporal.ChronoUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.testing.ForkedJvm;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A CA that is down, slow or refusing, and a process that dies. */
class OrderFailureTest extends WithMockCa {

    @Test
    void aRateLimitSurvivesRestartsAndNewSettingsWhileTheStoredCertificateServes() throws Exception {
        X509Certificate stored = store(ofDays(65), ofDays(25));
        ca.on("new-order", MockCa.problem(429, "rateLimited", "Too many\\nfor \\\\ b\u00fccher.test", "7200"));
        DefaultTlsContext context = start();
        OrderStatus status = failure(context);
        assertThat(status.reason()).isEqualTo(OrderFailureReason.RATE_LIMITED);
        assertThat(status.error())
                .contains("Too many", "\\ b\u00fccher.test", "acme.storage")
                .doesNotContain("\n");
        assertThat(status.nextAttempt()).isCloseTo(Instant.now().plusSeconds(7200), within(60, SECONDS));
        assertThat(served(context, SHOP)).isEqualTo(stored);
        context.close();

        int requests = ca.requests("").size();
        assertThat(runOnce()).isEqualTo(status);
        acme.setEmail("ops@shop.test");
        assertThat(runOnce().nextAttempt()).isEqualTo(status.nextAttempt());
        assertThat(ca.requests("")).hasSize(requests);
    }

    @Test
    void theTermsOfServiceNeedConsentAndChangedSettingsSkipTheBackoff() throws Exception {
        ca.meta = "\"termsOfService\":\"https://ca.test/terms\"";
        assertThat(runOnce().error()).contains("https://ca.test/terms", "acme.acceptTerms");
        assertThat(ca.requests("new-account")).isEmpty();
        acme.setAcceptTerms(true);
        assertThat(runOnce().error()).isNull();
        assertThat(ca.requests("new-account")).singleElement().asString().contains("\"termsOfServiceAgreed\":true");
    }

    @Test
    void anOrderThatNeverEndsCountsAsFailedAfterARestart() throws Exception {
        ca.on("directory", exchange -> {});
        DefaultTlsContext context = start();
        until(() -> !ca.requests("directory").isEmpty());
        context.close();
        ca.on("directory", null);

        RenewalState.Backoff backoff = new AcmeStorage(settings()).state(null).backoff();
        assertThat(backoff.failures()).isOne();
        assertThat(runOnce().nextAttempt()).isEqualTo(backoff.retryAt());
        assertThat(ca.requests("")).hasSize(1);
        Files.delete(new AcmeStorage(settings()).stateFile());
        runOnce();
        assertThat(settings().identityFile()).exists();
    }

    @Test
    void theBackoffGrowsAndScalesWithTheLifetime() throws Exception {
        Instant now = Instant.now();
        long[] seconds = {10, 60, 300, 900, 1800, 3600, 10_800, 21_600, 21_600};
        IntStream.range(0, seconds.length)
                .forEach(i -> assertThat(RenewalSchedule.retry(i + 1, null, now))
                        .isBetween(now.plusSeconds(seconds[i]), now.plusMillis(seconds[i] * 1100)));
        X509Certificate minute = store(ofSeconds(40), ofSeconds(20));
        assertThat(RenewalSchedule.retry(9, minute, now)).isBetween(now.plusSeconds(3), now.plusSeconds(4));
        assertThat(RenewalSchedule.retry(9, minute, now.plusSeconds(99))).isAfter(now.plusSeconds(21_600));
        assertThat(RenewalSchedule.nextOrder(minute, RenewalState.fresh(minute)))
                .isCloseTo(minute.getNotAfter().toInstant().minusSeconds(30), within(1, SECONDS));
        assertThat(RenewalSchedule.retryAfter(now.plus(ofDays(999)), now)).isEqualTo(now.plus(ofDays(7)));
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({
        "dns, DNS, 'DNS record, A or AAAA'",
        "caa, CAA, CAA records of shop.test",
        "connection, CHALLENGE, firewall",
        "unauthorized, CHALLENGE, Another server may have answered",
        "rejectedIdentifier, CHALLENGE, Another server may have answered"
    })
    void aFailedChallengeReportsTheProblemDetailAndTheFix(String type, OrderFailureReason reason, String fix)
            throws Exception {
        String error = ",\"error\":" + MockCa.problemJson(type, "x".repeat(300) + " its own words");
        ca.on("authorization", MockCa.answer(200, "application/json", ca.authorization(SHOP, "invalid", error), null));
        OrderStatus status = runOnce();
        assertThat(status.reason()).isEqualTo(reason);
        assertThat(status.error()).contains("its own words", fix);
        assertThat(new PendingChallenges(settings()).find(settings().challenge(), SHOP))
                .isEmpty();
    }

    @Test
    @Tag("slow")
    void eachStageOfAnOrderTimesOut() throws Exception {
        timeouts = new AcmeTimeouts(ofSeconds(1), ofSeconds(1));
        ca.on("directory", exchange -> {});
        assertThat(runWithoutBackoff().error()).contains("No whole answer came in 1 seconds");
        ca.on("directory", exchange -> {
            exchange.sendResponseHeaders(200, 100);
            exchange.getResponseBody().flush();
        });
        assertThat(runWithoutBackoff().error()).contains("No whole answer came");

        timeouts = new AcmeTimeouts(ofSeconds(30), ofSeconds(1));
        ca.on("directory", null);
        ca.on("authorization", MockCa.answer(200, "application/json", ca.authorization(SHOP, "pending", ""), null));
        assertThat(runWithoutBackoff().error()).contains("did not finish the order in time");
    }

    @Test
    @Tag("slow")
    void invalidResponsesAreExplained() throws Exception {
        Instant back = Instant.now().plusSeconds(5000).truncatedTo(SECONDS);
        String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(back.atOffset(ZoneOffset.UTC));
        ca.on("directory", MockCa.answer(503, "text/html", "Maintenance", date));
        OrderStatus status = runWithoutBackoff();
        assertThat(status.reason()).isEqualTo(OrderFailureReason.UNAVAILABLE);
        assertThat(status.nextAttempt()).isEqualTo(back);

        ca.on("directory", MockCa.answer(200, "text/html", "Welcome", "soon"));
        assertThat(runWithoutBackoff().error()).contains("is an ACME directory");
        ca.on("directory", MockCa.answer(200, "application/json", " ".repeat(2 << 20), null));
        assertThat(runWithoutBackoff().error()).contains("longer than 1 MiB");
        String plain = ca.directory().replace("https", "http");
        String urls = "{\"newNonce\":\"" + plain + "\",\"newAccount\":\"" + plain + "\"}";
        ca.on("directory", MockCa.answer(200, "application/json", urls, null));
        assertThat(runWithoutBackoff().error())
                .contains(plain, "not https", "external URL")
                .doesNotContain("firewall");

        ca.on("directory", null);
        String foreign = MockCa.ROOT.issue(SHOP).names(SHOP).build().chainPem();
        ca.on("certificate", MockCa.answer(200, "application/pem-certificate-chain", foreign, null));
        assertThat(runWithoutBackoff().error()).contains("another key");
        assertThat(settings().identityFile()).doesNotExist();

        acme.setTrust(TestCertificate.ca("Another").chainPem());
        assertThat(runWithoutBackoff().error()).contains("acme.trust");
        ca.close();
        assertThat(runWithoutBackoff().error()).contains("can't be reached", "refused");
    }

    @Test
    void aCrlInTheTrustCanRevokeTheCasOwnHttps() throws Exception {
        acme.setTrust(MockCa.ROOT.chainPem() + MockCa.ROOT.crl(MockCa.SERVER));
        assertThat(runOnce().error()).contains("was revoked");
        acme.setTrust(MockCa.ROOT.chainPem() + MockCa.ROOT.crl());
        assertThat(runWithoutBackoff().error()).isNull();
    }

    @Test
    void aStorageThatCannotBeWrittenStopsStartUp() throws Exception {
        TestFiles.write(Files.createDirectories(settings().storage()).resolve("v1"), "in the way");
        assertThatThrownBy(parameters::open).hasMessageContainingAll("acme.storage", "can't be written");
        assertThat(ca.requests("")).isEmpty();
    }

    @Test
    @Tag("slow")
    void aDamagedAccountIsNamedAndKept() throws Exception {
        Files.createDirectories(settings().accountFile().getParent());
        TestFiles.write(settings().accountFile(), "damaged");
        assertThat(runOnce().error()).contains(settings().accountFile().toString(), "Restore it");
        assertThat(settings().accountFile()).hasContent("damaged");
    }

    @Test
    @Tag("slow")
    void theStorageLockEndsWithItsProcess() throws Exception {
        Path lock = Files.createDirectories(settings().caFolder()).resolve("lock");
        Process holder =
                ForkedJvm.builder(List.of(), Holder.class, lock.toString()).start();
        try {
            assertThat(holder.inputReader().readLine()).isEqualTo("locked");
            runOnce();
            assertThat(ca.requests("")).isEmpty();
            DefaultTlsContext context = start();
            holder.destroyForcibly();
            assertThat(next(context, null)).isNotNull();
        } finally {
            holder.destroyForcibly();
        }
    }

    /** Another replica, in the middle of an order. */
    static final class Holder {

        public static void main(String[] arguments) throws IOException {
            try (FileChannel file =
                    FileChannel.open(Path.of(arguments[0]), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                file.lock();
                System.out.println("locked");
                System.in.read();
            }
        }
    }
}
