package dev.jsse.internal.acme;

import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.AcmeKeyType;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Storage that is old, damaged, read-only, or was written under a wrong clock. */
class AcmeStorageTest extends WithMockCa {

    /** The files are spelled out as the first release wrote them, without today's code. */
    @Test
    void theStorageOfTheFirstReleaseServesWithNoNewOrder() throws Exception {
        acme.setDomains(List.of("www.shop.test", SHOP));
        Path root = folder.resolve("storage/v1/127.0.0.1-" + digest(ca.directory()));
        Path own =
                Files.createDirectories(root.resolve("certificates/shop.test-" + digest("shop.test,www.shop.test ")));
        TestCertificate leaf = MockCa.ROOT
                .issue(SHOP)
                .names(SHOP, "www.shop.test")
                .valid(ofDays(-1), ofDays(89))
                .build();
        TestFiles.write(own.resolve("identity.pem"), leaf.keyPem() + leaf.chainPem());
        Instant renewAt = Instant.now().plus(ofDays(50)).truncatedTo(ChronoUnit.SECONDS);
        String state = "certificate=" + sha256(leaf.keys().getPublic().getEncoded()) + "\n"
                + "earliest-renewal=" + Instant.now().minus(ofDays(1)) + "\n"
                + "window=" + renewAt + "/" + renewAt.plusSeconds(60) + "\n"
                + "renew-at=" + renewAt + "\n"
                + "ask-at=" + Instant.now().plusSeconds(3600) + "\n"
                + "failures=0\n";
        TestFiles.write(own.resolve("state.properties"), state);
        TestCertificate account = TestCertificate.ca("account");
        String accountPem = account.keyPem()
                + TestFiles.pem("PUBLIC KEY", account.keys().getPublic().getEncoded());
        TestFiles.write(Files.createDirectories(root.resolve("accounts")).resolve("default.pem"), accountPem);
        TestFiles.write(root.resolve("lock"), "");

        assertThat(served(load(), "www.shop.test")).isEqualTo(leaf.certificate());
        assertThat(runOnce().nextAttempt()).isEqualTo(renewAt);
        assertThat(ca.requests("")).isEmpty();
        assertThat(own.resolve("state.properties")).hasContent(state);

        Files.delete(own.resolve("identity.pem"));
        assertThat(runOnce().error()).isNull();
        assertThat(ca.requests("new-account")).singleElement().asString().contains("onlyReturnExisting");
        assertThat(root.resolve("accounts/default.pem")).hasContent(accountPem);
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "cut in the key", "cut after the key", "cut in the chain", "no key", "mismatched"})
    void aDamagedIdentityIsSetAsideAndOrderedAgain(String damage) throws Exception {
        TestCertificate leaf = MockCa.ROOT
                .issue(SHOP)
                .names(SHOP)
                .valid(ofDays(-1), ofDays(89))
                .build();
        String text = switch (damage) {
            case "empty" -> "";
            case "cut in the key" -> leaf.keyPem().substring(0, 60);
            case "cut after the key" -> leaf.keyPem();
            case "cut in the chain" ->
                leaf.keyPem() + leaf.chainPem() + MockCa.ROOT.chainPem().substring(0, 200);
            case "no key" -> leaf.chainPem();
            default -> TestCertificate.ca("other").keyPem() + leaf.chainPem();
        };
        Files.createDirectories(settings().certificateFolder());
        TestFiles.write(settings().identityFile(), text);

        try (CapturedLog log = new CapturedLog()) {
            assertThat(next(start(), null)).isNotEqualTo(leaf.certificate());
            assertThat(log.warnings())
                    .anyMatch(line -> line.contains("is not served"))
                    .anyMatch(line -> line.contains("set aside"))
                    .noneMatch(line -> line.contains("privateKey"));
        }
        assertThat(settings().certificateFolder().resolve("identity.pem.damaged"))
                .hasContent(text);
    }

    @Test
    void aDamagedEarlierCertificateIsNoFallback() throws Exception {
        store(ofDays(1), ofDays(89));
        String text = Files.readString(settings().identityFile());
        TestFiles.write(settings().identityFile(), text.substring(text.indexOf("-----BEGIN CERT")));
        acme.setDomains(List.of(SHOP, "www.shop.test"));
        assertThat(load().acme().missing()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"retry-at, PT67S", "earliest-renewal, PT1H", "retry-after, P7D"})
    void aWaitFromAClockThatWasAheadIsCutOnce(String key, Duration longest) throws Exception {
        store(ofDays(80), ofDays(10));
        ca.on("new-order", MockCa.problem(500, "serverInternal", "Oops", null));
        runOnce();
        Path file = new AcmeStorage(settings()).stateFile();
        TestFiles.write(
                file,
                Files.readString(file) + "failures=2\n" + key + "="
                        + Instant.now().plus(ofDays(365)));

        Instant next = runOnce().nextAttempt();
        assertThat(next)
                .isBetween(
                        Instant.now().plus(longest.dividedBy(2)), Instant.now().plus(longest));
        assertThat(runOnce().nextAttempt()).isEqualTo(next);
    }

    @Test
    void thePollForRenewalInformationIsAtMostADayAway() throws Exception {
        X509Certificate leaf = store(ofDays(1), ofDays(89));
        AcmeStorage storage = new AcmeStorage(settings());
        storage.save(RenewalState.fresh(leaf)
                .with(RenewalState.RenewalInfo.NONE.withNextPoll(Instant.now().plus(ofDays(365)))));
        runOnce();
        assertThat(storage.state(leaf).renewalInfo().nextPoll())
                .isBefore(Instant.now().plus(ofDays(1)));
    }

    @Test
    void readOnlyStorageServesAValidCertificateAndWarns() throws Exception {
        X509Certificate valid = store(ofDays(1), ofDays(89));
        // Root may write whatever the permissions, but it can't open a folder as the lock.
        Files.createDirectory(settings().caFolder().resolve("lock"));
        try (CapturedLog log = new CapturedLog()) {
            var context = start();
            assertThat(failure(context).reason()).isEqualTo(OrderFailureReason.STORAGE);
            assertThat(served(context, SHOP)).isEqualTo(valid);
            assertThat(log.warnings()).anyMatch(line -> line.contains("can't renew") && line.contains("acme.storage"));
            context.close();
        }
        store(ofDays(90), ofDays(-1));
        assertThatThrownBy(this::start).hasMessageContainingAll("acme.storage", "can't be written");
    }

    @Test
    void anotherKeyTypeOrdersAgainWhileTheOldCertificateServes() throws Exception {
        X509Certificate old = store(ofDays(1), ofDays(89));
        acme.setKeyType(AcmeKeyType.EC_P384);
        var context = load();
        assertThat(served(context, SHOP)).isEqualTo(old);
        context.acme().start(Duration.ZERO);
        assertThat(next(context, old).getPublicKey().toString()).contains("secp384r1");
    }

    private static String digest(String text) throws Exception {
        return sha256(text.getBytes(StandardCharsets.UTF_8)).substring(0, 16);
    }

    private static String sha256(byte[] bytes) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    }
}
