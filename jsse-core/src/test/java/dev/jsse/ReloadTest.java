package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.Fixtures.served;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.X509KeyManager;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReloadTest {

    @TempDir
    Path folder;

    private Path certificate;
    private Path key;
    private Path trust;
    private SSLContextParameters parameters;
    private final List<String> events = new CopyOnWriteArrayList<>();

    @BeforeEach
    void writeFiles() {
        certificate = folder.resolve("tls.crt");
        key = folder.resolve("tls.key");
        install(SERVER);
        trust = TestFiles.writeTrust(folder.resolve("ca.crt"), CA);
        parameters = TestFiles.parameters(TestFiles.store(certificate, null), TestFiles.store(trust, null));
        parameters.getKeyManagers().getKeyStore().setPrivateKey(key.toString());
        parameters.setReload(new ReloadParameters());
        parameters.getReload().setEnabled(false);
    }

    @Test
    void daemonThreadsPollOnlyWhileAContextIsOpen() {
        await().until(() -> watchers().isEmpty());
        pollOften();
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("Call open()");
        assertThat(watchers()).isEmpty();
        try (TlsContext first = parameters.open();
                TlsContext second = parameters.open()) {
            assertThat(watchers())
                    .isNotEmpty()
                    .allMatch(Thread::isDaemon)
                    .filteredOn(thread -> thread.getName().endsWith("timer"))
                    .hasSize(1);
            install(CA.localhost("next"));
            await().until(() -> served(first).equals("next") && served(second).equals("next"));
        }
        await().until(() -> watchers().isEmpty());
    }

    @Test
    void aContextThatNobodyHoldsIsNoLongerPolled() {
        pollOften();
        parameters.open();
        await().until(() -> {
            System.gc();
            return watchers().isEmpty();
        });
    }

    @Test
    void thePollerSeesAnOverwriteWithTheSameTimeAndADeleteAndRecreate() throws IOException {
        pollOften();
        try (TlsContext tls = open()) {
            FileTime time = Files.getLastModifiedTime(certificate);
            Files.writeString(
                    certificate,
                    CA.issue("in-place").keys(SERVER.keys()).build().chainPem());
            Files.setLastModifiedTime(certificate, time);
            await().until(() -> served(tls).equals("in-place"));

            Files.delete(certificate);
            await().until(() -> events.get(events.size() - 1).contains("tls.crt"));
            assertThat(served(tls)).isEqualTo("in-place");
            install(CA.localhost("recreated"));
            await().until(() -> served(tls).equals("recreated"));
        }
    }

    @Test
    void thePollerFollowsKubernetesSwappingItsDataLinkAgainAndAgain() throws IOException {
        Path mount = Files.createDirectory(folder.resolve("mount"));
        project(mount, SERVER);
        parameters
                .getKeyManagers()
                .getKeyStore()
                .setResource(Files.createSymbolicLink(mount.resolve("tls.crt"), Path.of("..data/tls.crt"))
                        .toString());
        parameters
                .getKeyManagers()
                .getKeyStore()
                .setPrivateKey(Files.createSymbolicLink(mount.resolve("tls.key"), Path.of("..data/tls.key"))
                        .toString());
        pollOften();
        try (TlsContext tls = open()) {
            for (String name : List.of("one", "two", "three", "four")) {
                project(mount, CA.localhost(name));
                await().until(() -> served(tls).equals(name));
            }
        }
    }

    @Test
    void aFaultIsToldOnceAndTriedAgainUntilItMends() throws SSLException {
        try (TlsContext tls = open();
                CapturedLog log = new CapturedLog()) {
            TestCertificate next = CA.localhost("next");
            TestFiles.write(certificate, next.chainPem());
            for (int i = 0; i < 3; i++) {
                assertThatThrownBy(tls::reload).isInstanceOf(TlsConfigurationException.class);
            }
            assertThat(served(tls)).isEqualTo("server");
            assertThat(log.warnings()).singleElement().asString().contains("last good certificates stay");
            assertThat(events).singleElement().asString().contains("keyManagers.keyStore");

            TestFiles.write(key, next.keyPem());
            assertThat(tls.reload()).isTrue();
            assertThat(served(tls)).isEqualTo("next");
            assertThat(events).hasSize(2).last().isEqualTo("reloaded");
        }
    }

    @Test
    void aCertificateFromTheFutureIsTakenUpWhenItsTimeComes() throws SSLException {
        pollOften();
        try (TlsContext tls = open()) {
            TestFiles.write(
                    certificate,
                    CA.issue("early")
                            .keys(SERVER.keys())
                            .valid(Duration.ofSeconds(4), Duration.ofDays(90))
                            .build()
                            .chainPem());
            await().atMost(Duration.ofSeconds(30)).until(() -> events.contains("reloaded"));
            assertThat(events).hasSize(2).first().asString().contains("not valid yet");
            assertThat(served(tls)).isEqualTo("early");
        }
    }

    @Test
    void anExpiredCaOrAStaleListDoesNotReplaceAGoodOne() throws SSLException {
        Path crl = useCrl();
        try (TlsContext tls = open()) {
            TestFiles.write(crl, CA.crl(Instant.now().minusSeconds(60), List.of()));
            assertError(tls::reload, "trustManagers.revocation.crls", "stale");
            TestFiles.writeTrust(
                    trust, TestCertificate.selfSigned("Old CA").ca().expired().build());
            assertError(tls::reload, "trustManagers", "'CN=Old CA'", "expired");
            assertThat(Handshake.between(tls.client().sslContext(), plainServer())
                            .serverName())
                    .isEqualTo("server");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {TLS_1_2, TLS_1_3})
    void aClientResumesUntilItsServerIsRevokedOrItsCaRemoved(String protocol) throws SSLException {
        Path crl = useCrl();
        SSLContext server = plainServer();
        try (TlsContext tls = open()) {
            SSLContext client = tls.client().sslContext();
            Callable<Handshake> connect =
                    () -> Handshake.between(engine(client, "localhost", protocol), server.createSSLEngine());
            Handshake first = Unchecked.get(connect);
            TestFiles.write(trust, "# only a comment is new\n" + CA.chainPem());
            assertThat(tls.reload()).isFalse();
            assertThat(Unchecked.get(connect).resumed(first)).isTrue();

            TestFiles.write(crl, CA.crl(SERVER));
            tls.reload();
            refusal(Reason.REVOKED, connect);

            TestFiles.write(crl, CA.crl());
            tls.reload();
            Handshake again = Unchecked.get(connect);
            assertThat(Unchecked.get(connect).resumed(again)).isTrue();
            TestFiles.writeTrust(trust, FOREIGN_CA);
            tls.reload();
            refusal(Reason.UNTRUSTED, connect);
            assertThat(events).containsExactly("reloaded", "REVOKED", "reloaded", "reloaded", "UNTRUSTED");
        }
    }

    @Test
    void aDirectoryOfCasIsPolled() throws IOException {
        Path directory = Files.createDirectory(folder.resolve("cas"));
        TestFiles.writeTrust(directory.resolve("ours.crt"), CA);
        parameters.getTrustManagers().getKeyStore().setResource(directory.toString());
        pollOften();
        SSLContext foreign = PlainJsse.context(FOREIGN_CA.localhost("foreign"), CA);
        try (TlsContext tls = open()) {
            Callable<Handshake> connect = () -> Handshake.between(tls.sslContext(), foreign);
            refusal(Reason.UNTRUSTED, connect);
            TestFiles.writeTrust(directory.resolve("foreign.crt"), FOREIGN_CA);
            await().ignoreExceptions().until(() -> connect.call().serverName().equals("foreign"));
            Files.delete(directory.resolve("foreign.crt"));
            await().untilAsserted(() -> refusal(Reason.UNTRUSTED, connect));
        }
    }

    @Test
    void aKeyAndChainChosenBeforeARotationStayTogether() {
        try (TlsContext tls = open()) {
            X509KeyManager manager =
                    (X509KeyManager) tls.server().keyManagerFactory().getKeyManagers()[0];
            String before = manager.chooseServerAlias("EC", null, null);
            TestCertificate next = CA.localhost("next");
            install(next);
            tls.reload();
            assertThat(manager.getCertificateChain(before)[0]).isEqualTo(SERVER.certificate());
            assertThat(manager.getPrivateKey(before).getEncoded())
                    .isEqualTo(SERVER.keys().getPrivate().getEncoded());
            assertThat(manager.getCertificateChain(manager.chooseServerAlias("EC", null, null))[0])
                    .isEqualTo(next.certificate());
        }
    }

    @Test
    void aFailingListenerStopsNothingAndSessionSettingsCarryOver() throws SSLException {
        parameters.setSessionTimeout(77);
        try (TlsContext tls = parameters.open()) {
            tls.addListener(new TlsListener() {
                @Override
                public void reloaded() {
                    throw new IllegalStateException("on purpose");
                }
            });
            SSLSessionContext sessions = tls.sslContext().getServerSessionContext();
            sessions.setSessionCacheSize(5);
            install(CA.localhost("next"));
            assertThat(tls.reload()).isTrue();
            assertThat(served(tls)).isEqualTo("next");
            assertThat(List.of(sessions.getSessionTimeout(), sessions.getSessionCacheSize()))
                    .containsExactly(77, 5);
        }
    }

    @Test
    void anIntervalOfZeroIsAnError() {
        parameters.getReload().setInterval("0");
        assertError(parameters::open, "reload.interval", "5s");
    }

    private TlsContext open() {
        TlsContext tls = parameters.open();
        tls.addListener(new TlsListener() {
            @Override
            public void reloaded() {
                events.add("reloaded");
            }

            @Override
            public void reloadFailed(TlsConfigurationException failure) {
                events.add(failure.getMessage());
            }

            @Override
            public void peerRefused(PeerRefusedException refusal) {
                events.add(refusal.getReason().name());
            }
        });
        return tls;
    }

    private void pollOften() {
        parameters.getReload().setEnabled(true);
        parameters.getReload().setInterval(Duration.ofMillis(10));
    }

    private Path useCrl() {
        Path crl = TestFiles.write(folder.resolve("ca.crl"), CA.crl());
        parameters.getTrustManagers().setRevocation(new RevocationParameters());
        parameters.getTrustManagers().getRevocation().getCrls().add(crl.toString());
        return crl;
    }

    private void install(TestCertificate identity) {
        TestFiles.write(certificate, identity.chainPem());
        TestFiles.write(key, identity.keyPem());
    }

    private static void project(Path mount, TestCertificate identity) throws IOException {
        Path version = Files.createTempDirectory(mount, "..version");
        Files.writeString(version.resolve("tls.crt"), identity.chainPem());
        Files.writeString(version.resolve("tls.key"), identity.keyPem());
        Files.move(
                Files.createSymbolicLink(mount.resolve("..data_tmp"), version.getFileName()),
                mount.resolve("..data"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private static List<Thread> watchers() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("jsse-reload"))
                .toList();
    }
}
