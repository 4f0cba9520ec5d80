package dev.jsse.internal.acme;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.AcmeChallenge;
import dev.jsse.AcmeDnsParameters;
import dev.jsse.AcmeDnsProvider;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.settings.AcmeDnsSettings;
import dev.jsse.testing.Bind;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Pebble;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Pebble validates against BIND. No server of ours listens. */
@Tag("debian")
class Dns01Test extends WithMockCa {

    private static final String RECORD = "_acme-challenge.shop.test";

    private static Bind bind;
    private static Pebble pebble;

    private final AcmeDnsParameters dns = new AcmeDnsParameters();

    @BeforeAll
    static void startServers(@TempDir Path servers) throws IOException {
        bind = new Bind(servers.resolve("bind"));
        pebble = new Pebble(servers.resolve("pebble"), bind.address());
    }

    @AfterAll
    static void stopServers() {
        bind.close();
        pebble.close();
    }

    @BeforeEach
    void useDns() {
        use(pebble);
        acme.setChallenge(AcmeChallenge.DNS_01);
        acme.setDns(dns);
        dns.setServer(bind.address());
        dns.setTsigKey(Bind.KEY);
        dns.setTsigSecret(Bind.SECRET);
    }

    @AfterEach
    void onlyTheForeignRecordIsLeft() throws IOException {
        assertThat(bind.txt(RECORD)).containsExactly(Bind.FOREIGN_VALUE);
    }

    @Test
    void oneCertificateCoversADomainAndItsWildcard() throws Exception {
        acme.setDomains(List.of(SHOP, "*.shop.test"));
        assertThat(runOnce().error()).isNull();

        var context = load();
        assertThat(context.acme().missing()).isEmpty();
        assertThat(Certificates.dnsNames(served(context, "any.shop.test", pebble.root())))
                .containsExactlyInAnyOrder(SHOP, "*.shop.test");
        assertThat(records().published()).isEmpty();
    }

    @Test
    void aNewWildcardIsRefusedWithItsReasonWhileTheOldCertificateServes() throws Exception {
        var old = store(ofDays(1), ofDays(89));
        acme.setDomains(List.of(SHOP, "*.shop.test"));
        var context = load();
        assertThat(served(context, SHOP)).isEqualTo(old);
        assertThatThrownBy(() -> served(context, "any.shop.test")).hasMessageContaining("for *.shop.test yet");
    }

    @Test
    void aCnameIsFollowedUnlessAWildcardGaveIt() throws Exception {
        Recorder cloud = useProvider();
        acme.setDomains(List.of("alias.shop.test", "*.hosted.shop.test"));
        assertThat(runOnce().error()).isNull();
        assertThat(cloud.added).containsExactlyInAnyOrder("target.shop.test", "_acme-challenge.hosted.shop.test");
        assertThat(bind.txt("target.shop.test")).isEmpty();

        // Pebble does not recurse, so it could not follow this one into another zone.
        acme.setDomains(List.of("delegated.shop.test"));
        records().publish("delegated.shop.test", "value");
        assertThat(bind.txt("delegated.acme.test")).containsExactly("value");
        records().removeAll();
        assertThat(bind.txt("delegated.acme.test")).isEmpty();

        acme.setDomains(List.of("loop.shop.test"));
        assertThat(runOnce().error()).contains("form a loop");
    }

    @Test
    void aWrongKeyIsNamedAndNeverShownAndItsOrderIsResumed() throws Exception {
        String wrong = Bind.SECRET.replace('c', 'd');
        dns.setTsigSecret(wrong);
        try (CapturedLog log = new CapturedLog()) {
            assertThat(runOnce().error()).contains("BADSIG", "acme.dns.tsigSecret");
            assertThat(log.warnings() + Files.readString(new AcmeStorage(settings()).stateFile()))
                    .contains("BADSIG")
                    .doesNotContain(wrong.substring(0, 20));
        }
        String order = Files.readString(new AcmeStorage(settings()).orderFile());
        dns.setTsigKey("another");
        assertThat(runOnce().error()).contains("BADKEY");
        assertThat(new AcmeStorage(settings()).orderFile()).hasContent(order);

        dns.setTsigKey(Bind.KEY);
        dns.setTsigSecret(Bind.SECRET);
        assertThat(runOnce().error()).isNull();
        assertThat(served(load(), SHOP, pebble.root()).getPublicKey())
                .isEqualTo(AcmeKeys.fromPem(order, settings().keyType())
                        .orElseThrow()
                        .getPublic());
    }

    @Test
    void theCaIsNotToldWhileAServerLacksTheRecordAndAStopRemovesIt() throws Exception {
        try (Bind lagging = new Bind(folder.resolve("secondary"))) {
            dns.setResolvers(List.of(bind.address(), lagging.address()));
            var context = start();
            until(() -> bind.txt(RECORD).size() == 2);
            context.close();
            until(() -> bind.txt(RECORD).size() == 1);
            until(() -> records().published().isEmpty());

            timeouts = new AcmeTimeouts(ofSeconds(30), ofSeconds(1));
            until(() -> runWithoutBackoff().error() != null);
            OrderStatus status = runOnce();
            assertThat(status.reason()).isEqualTo(OrderFailureReason.DNS);
            assertThat(status.error())
                    .contains("did not propagate", lagging.address().replace(":", " port "));
            assertThat(settings().identityFile()).doesNotExist();
        }
    }

    @Test
    void aFailedValidationRemovesTheRecord() throws Exception {
        try (Bind unseen = new Bind(folder.resolve("internal"))) {
            dns.setServer(unseen.address());
            assertThat(runOnce().error())
                    .contains("The CA says of shop.test", "TXT records")
                    .doesNotContain("Port 443");
            assertThat(unseen.txt(RECORD)).containsExactly(Bind.FOREIGN_VALUE);
        }
    }

    @Test
    void theRecordOfADeadProcessIsRemovedThoughNoOrderIsDue() throws Exception {
        store(ofDays(1), ofDays(89));
        runOnce();
        records().publish(SHOP, "left-behind");
        assertThat(bind.txt(RECORD)).containsExactlyInAnyOrder(Bind.FOREIGN_VALUE, "left-behind");

        Recorder cloud = useProvider();
        cloud.down = true;
        runOnce();
        assertThat(records().published()).hasSize(1);
        cloud.down = false;
        runOnce();
        assertThat(records().published()).isEmpty();
        assertThat(cloud.added).isEmpty();
    }

    @Test
    void thePreferredChainIsServedAndAnUnknownOneFallsBack() throws Exception {
        String second = TestFiles.commonName(pebble.root(1).certificate());
        acme.setPreferredChain(second);
        assertThat(runOnce().error()).isNull();
        assertThat(served(load(), SHOP, pebble.root(1))).isNotNull();
        assertThatThrownBy(() -> served(load(), SHOP, pebble.root(0))).isInstanceOf(SSLException.class);

        acme.setPreferredChain("Retired Root");
        try (CapturedLog log = new CapturedLog()) {
            assertThat(runOnce().error()).isNull();
            assertThat(log.warnings()).anyMatch(line -> line.contains("Retired Root") && line.contains(second));
        }
        assertThat(served(load(), SHOP, pebble.root(0))).isNotNull();
    }

    private Dns01Records records() {
        return new Dns01Records(settings(), settings().dns());
    }

    private Recorder useProvider() {
        AcmeDnsSettings updates = settings().dns();
        Recorder cloud = new Recorder(new Rfc2136Provider(updates.server(), updates.tsigKey(), new DnsClient(updates)));
        acme.setDns(new AcmeDnsParameters());
        acme.getDns().setProvider(cloud);
        acme.getDns().setResolvers(List.of(bind.address()));
        return cloud;
    }

    /** A user's provider, whose cloud is BIND. */
    private static final class Recorder implements AcmeDnsProvider {

        final List<String> added = new CopyOnWriteArrayList<>();
        final AcmeDnsProvider cloud;
        volatile boolean down;

        Recorder(AcmeDnsProvider cloud) {
            this.cloud = cloud;
        }

        @Override
        public void addTxtRecord(String name, String value) throws Exception {
            added.add(name);
            cloud.addTxtRecord(name, value);
        }

        @Override
        public void removeTxtRecord(String name, String value) throws Exception {
            if (down) {
                throw new IllegalStateException("The API is down");
            }
            cloud.removeTxtRecord(name, value);
        }
    }
}
