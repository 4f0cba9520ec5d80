package dev.jsse.internal.acme;

import static java.time.Duration.ofDays;
import static java.time.temporal.ChronoUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Failures;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.shredzone.acme4j.toolbox.AcmeUtils;

/** When a certificate is ordered, and what is served meanwhile. */
class OrderTest extends WithMockCa {

    @Test
    void theFirstStartRefusesWithAReasonThenServesAndARestartOrdersNothing() throws Exception {
        DefaultTlsContext context = load();
        Failures failures = Failures.of(context);
        assertThatThrownBy(() -> served(context, SHOP)).isInstanceOf(SSLException.class);
        failures.next(Reason.OTHER, "no certificate for shop.test yet");
        assertThat(folder).isEmptyDirectory();

        context.acme().start(Duration.ZERO);
        X509Certificate first = next(context, null);
        until(() -> !new AcmeStorage(settings())
                .state(first)
                .renewalInfo()
                .nextPoll()
                .equals(Instant.EPOCH));
        context.close();

        try (Stream<Path> files = Files.walk(settings().caFolder())) {
            assertThat(files.filter(Files::isRegularFile).map(file -> "" + file.getFileName()))
                    .containsExactlyInAnyOrder("lock", "lock.jvm", "default.pem", "identity.pem", "state.properties");
        }
        for (Path key : List.of(settings().accountFile(), settings().identityFile())) {
            assertThat(Files.getPosixFilePermissions(key)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
        assertThat(ca.requests("new-account")).singleElement().asString().doesNotContain("termsOfServiceAgreed");
        assertThat(served(load(), SHOP)).isEqualTo(first);
        assertThat(runOnce().nextAttempt())
                .isEqualTo(first.getNotAfter().toInstant().minus(ofDays(30)));
        assertThat(ca.requests("new-order")).hasSize(1);
    }

    @Test
    void sixDaysAreRenewedWithANewKeyAtHalfOfTheirLife() throws Exception {
        store(ofDays(3).minusMinutes(1), ofDays(3).plusMinutes(1));
        assertThat(runOnce().nextAttempt()).isCloseTo(Instant.now().plusSeconds(60), within(30, SECONDS));
        assertThat(ca.requests("new-order")).isEmpty();

        X509Certificate due = store(ofDays(3).plusMinutes(1), ofDays(3).minusMinutes(1));
        assertThat(next(start(), due).getPublicKey()).isNotEqualTo(due.getPublicKey());
    }

    @Test
    void theRenewalWindowOverridesTheLifetime() throws Exception {
        Instant later = Instant.now().plus(ofDays(10)).truncatedTo(SECONDS);
        ca.on("renewal", MockCa.window(later, later.plusSeconds(3600), "7200"));
        X509Certificate old = store(ofDays(65), ofDays(25));
        Instant chosen = runOnce().nextAttempt();
        assertThat(chosen).isBetween(later, later.plusSeconds(3600));
        assertThat(runOnce().nextAttempt()).isEqualTo(chosen);
        assertThat(ca.requests("renewal"))
                .containsExactly("/renewal/" + AcmeUtils.getRenewalUniqueIdentifier(old) + " ");
        assertThat(new AcmeStorage(settings()).state(old).renewalInfo().nextPoll())
                .isCloseTo(Instant.now().plusSeconds(7200), within(60, SECONDS));
        assertThat(ca.requests("new-order")).isEmpty();

        ca.on(
                "renewal",
                MockCa.window(Instant.now().minusSeconds(99), Instant.now().minusSeconds(9), null));
        X509Certificate young = store(ofDays(1), ofDays(89));
        runOnce();
        // The CA says the same of the new one, which must not set off one order after another.
        assertThat(runOnce().nextAttempt()).isCloseTo(Instant.now().plusSeconds(3600), within(60, SECONDS));
        assertThat(ca.requests("new-order"))
                .singleElement()
                .asString()
                .contains("\"replaces\":\"" + AcmeUtils.getRenewalUniqueIdentifier(young));
    }

    @Test
    @Tag("slow")
    void brokenRenewalInformationDelaysNothing() throws Exception {
        ca.on("renewal", MockCa.problem(500, "serverInternal", "Oops", null));
        ca.once("new-order", MockCa.problem(409, "alreadyReplaced", "Taken", null));
        X509Certificate due = store(ofDays(65), ofDays(25));
        assertThat(runOnce().error()).isNull();
        assertThat(served(load(), SHOP)).isNotEqualTo(due);
        assertThat(ca.requests("new-order").get(1)).doesNotContain("replaces");

        Instant afterItsEnd = Instant.now().plus(ofDays(99));
        ca.on("renewal", MockCa.window(afterItsEnd, afterItsEnd.plusSeconds(1), null));
        X509Certificate leaf = store(ofDays(1), ofDays(9));
        assertThat(runOnce().nextAttempt())
                .isEqualTo(leaf.getNotAfter().toInstant().minus(ofDays(1)));
    }

    @Test
    void changedDomainsOrderAgainWhileTheOldCertificateServes() throws Exception {
        X509Certificate old = store(ofDays(1), ofDays(89));
        acme.setDomains(List.of(SHOP, "www.shop.test"));
        DefaultTlsContext context = load();
        assertThat(served(context, SHOP)).isEqualTo(old);
        assertThatThrownBy(() -> served(context, "www.shop.test")).hasMessageContaining("for www.shop.test yet");

        context.acme().start(Duration.ZERO);
        assertThat(Certificates.dnsNames(next(context, old))).containsExactly(SHOP, "www.shop.test");
        assertThat(context.acme().missing()).isEmpty();

        acme.setDomains(List.of("WWW.shop.test", SHOP));
        assertThat(settings().identityFile()).exists();
        acme.setDirectory(ca.directory() + "/staging");
        assertThat(load().acme().missing()).hasSize(2);
        assertThat(settings().accountFile()).doesNotExist();
    }

    @Test
    @Tag("slow")
    void aProfileIsAskedForAndAnUnknownOneNamed() throws Exception {
        ca.meta = "\"profiles\":{\"classic\":\"\",\"shortlived\":\"\"}";
        store(ofDays(1), ofDays(89));
        acme.setProfile("short");
        assertThat(runOnce().error()).contains("no profile 'short'", "[classic, shortlived]", "acme.profile");
        acme.setProfile("shortlived");
        assertThat(runOnce().error()).isNull();
        assertThat(ca.requests("new-order")).singleElement().asString().contains("\"profile\":\"shortlived\"");
    }

    @Test
    @Tag("slow")
    void aChangedEmailUpdatesTheAccountContact() throws Exception {
        acme.setEmail("old@shop.test");
        runOnce();
        acme.setEmail("new@shop.test");
        store(ofDays(80), ofDays(10));
        runOnce();
        assertThat(ca.requests("new-account").get(0)).contains("mailto:old@shop.test");
        assertThat(ca.requests("new-account").get(1)).contains("onlyReturnExisting");
        assertThat(ca.requests("account")).singleElement().asString().contains("mailto:new@shop.test");
    }

    @Test
    @Tag("slow")
    void aLostOrDamagedFileKeepsTheCertificateInUseAndOrdersAgain() throws Exception {
        X509Certificate old = store(ofDays(1), ofDays(89));
        DefaultTlsContext context = load();
        Files.delete(settings().identityFile());
        assertThatThrownBy(context::reload).hasMessageContaining("There is no certificate in");
        assertThat(served(context, SHOP)).isEqualTo(old);

        TestFiles.write(settings().identityFile(), "damaged");
        TestFiles.write(new AcmeStorage(settings()).stateFile(), "certificate=none\nretry-at=never");
        Path unfinished = TestFiles.write(settings().certificateFolder().resolve(".123.tmp"), "half a key");
        context.acme().start(Duration.ZERO);
        assertThat(next(context, old)).isNotEqualTo(old);
        assertThat(unfinished).doesNotExist();
    }

    @Test
    void theCreateMethodsOrderNothing() throws Exception {
        assertThatThrownBy(parameters::createServerSSLContext).hasMessageContaining("Call open()");
        assertThat(folder).isEmptyDirectory();
        store(ofDays(65), ofDays(25));
        assertThat(CapturedLog.warningsOf(parameters::createServerSSLContext))
                .anyMatch(warning -> warning.contains("only has what is stored now"));
        assertThat(settings().caFolder().resolve("lock")).doesNotExist();
        assertThat(ca.requests("")).isEmpty();
    }
}
