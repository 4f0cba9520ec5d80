package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.PeerRefusedException.Reason.UNTRUSTED;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.pem;
import static dev.jsse.TestPki.showing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The identity, the anchors and each CRL are adopted separately, so an unfit one holds back no other. */
class SeparateReloadTest {

    private static final TestCertificate A = TestCertificate.ca("A");
    private static final TestCertificate B = TestCertificate.ca("B");
    private static final TestCertificate OF_A = A.localhost("of a");
    private static final TestCertificate BAD_OF_A = A.localhost("bad of a");
    private static final TestCertificate OF_B = B.localhost("of b");

    @TempDir
    Path folder;

    private final TestPki pki = TestPki.trusting(A);
    private final SSLContextParameters parameters = pki.parameters();
    private TlsContext tls;
    private Queue<String> events;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.createDirectory(folder.resolve("cas"));
        Files.createDirectory(folder.resolve("crls"));
        write("cas/a.crt", pem(A));
        write("cas/b.crt", pem(B));
        write("crls/a.crl", crl(A, 1).revoking(BAD_OF_A).pem());
        write("crls/b.crl", crl(B, 1).pem());
        parameters.getKeyManagers().setKeyStore(TestFiles.store(install(SERVER), null));
        parameters.getTrustManagers().getKeyStore().setResource(path("cas"));
        parameters.setReload(new ReloadParameters());
        parameters.getReload().setEnabled(false);
        pki.crls(path("crls"));
    }

    @AfterEach
    void close() {
        tls.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"is empty", "has expired"})
    void anUnfitIdentityHoldsBackNoCrlAndNoRemovalOfACa(String fault) throws IOException {
        open();
        if (fault.equals("is empty")) {
            write("tls.pem", "");
        } else {
            install(CA.issue("old").expired().build());
        }
        write("crls/b.crl", crl(B, 2).revoking(OF_B).pem());
        assertThat(CapturedLog.warningsOf(() -> assertUnfit("keyManagers.keyStore", fault)))
                .last()
                .asString()
                .contains("Reload failed", fault);
        assertThat(events).hasSize(2).startsWith("reloaded").last().asString().contains(fault);
        pki.admits(OF_A).refuses(REVOKED, OF_B);

        Files.delete(folder.resolve("cas/b.crt"));
        assertUnfit("keyManagers.keyStore", fault);
        pki.admits(OF_A).refuses(UNTRUSTED, OF_B);
        assertThat(served()).isEqualTo("server");

        install(CA.localhost("next"));
        assertThat(tls.reload()).isTrue();
        assertThat(served()).isEqualTo("next");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anEmptyCrlKeepsItsRevocationsAndHoldsBackNothing(boolean asDirectory) throws IOException {
        if (!asDirectory) {
            parameters.getTrustManagers().getRevocation().setCrls(List.of(path("crls/a.crl"), path("crls/b.crl")));
        }
        open();
        write("crls/a.crl", "");
        write("crls/b.crl", crl(B, 2).revoking(OF_B).pem());
        install(CA.localhost("next"));
        assertError(tls::reload, "trustManagers.revocation.crls[0]", "a.crl' is empty");
        pki.admits(OF_A).refuses(REVOKED, BAD_OF_A).refuses(REVOKED, OF_B);
        assertThat(served()).isEqualTo("next");

        Files.delete(folder.resolve("cas/b.crt"));
        assertError(tls::reload, "trustManagers.revocation.crls[0]", "a.crl' is empty");
        pki.admits(OF_A).refuses(REVOKED, BAD_OF_A).refuses(UNTRUSTED, OF_B);
    }

    @Test
    void aStaleCrlHoldsBackNoOtherInTheSameFile() {
        pki.crls(write("all.crl", crl(A, 1).revoking(BAD_OF_A).pem() + crl(B, 1).pem()));
        open();
        write("all.crl", crl(A, 2).stale().pem() + crl(B, 2).revoking(OF_B).pem());
        for (int i = 0; i < 2; i++) {
            assertError(tls::reload, "trustManagers.revocation.crls", "'CN=A'", "stale");
            pki.admits(OF_A).refuses(REVOKED, BAD_OF_A).refuses(REVOKED, OF_B);
        }
        assertThat(events).as("a lasting fault switches nothing again").hasSize(2);
    }

    @Test
    void aCrlThatIsRenamedAndUnfitKeepsItsRevocations() throws IOException {
        pki.ocsp(OcspMode.SOFT_FAIL);
        open();
        Files.delete(folder.resolve("crls/a.crl"));
        write("crls/a-2.crl", "");
        assertError(tls::reload, "trustManagers.revocation.crls[0]", "is empty");
        pki.admits(OF_A).refuses(REVOKED, BAD_OF_A);
    }

    @Test
    void anUnfitCaFileKeepsItsCaWhileAnotherIsRemoved() throws IOException {
        open();
        write("cas/a.crt", "");
        Files.delete(folder.resolve("cas/b.crt"));
        write("crls/a.crl", crl(A, 2).revoking(OF_A).pem());
        for (int i = 0; i < 2; i++) {
            assertError(tls::reload, "trustManagers.keyStore.resource", "a.crt' is empty");
            pki.admits(BAD_OF_A).refuses(REVOKED, OF_A).refuses(UNTRUSTED, OF_B);
        }
    }

    @Test
    void aForbiddenFileHoldsBackNoOtherInItsDirectory() throws IOException {
        open();
        Path forbidden = folder.resolve("cas/a.crt");
        assumeTrue(forbidden.toFile().setReadable(false, false) && !Files.isReadable(forbidden));
        Files.delete(folder.resolve("cas/b.crt"));
        assertError(tls::reload, "trustManagers.keyStore.resource", "permission is denied");
        pki.admits(OF_A).refuses(UNTRUSTED, OF_B);
    }

    @Test
    void aMissingStoreHoldsBackNoOther() throws IOException {
        parameters.getTrustManagers().getKeyStore().setResource(path("cas/a.crt"));
        parameters.getTrustManagers().setKeyStores(List.of(TestFiles.store(path("cas/b.crt"), null)));
        open();
        Files.delete(folder.resolve("cas/a.crt"));
        write("cas/b.crt", pem(CA));
        assertError(tls::reload, "trustManagers.keyStore.resource", "was not found");
        pki.admits(OF_A).refuses(UNTRUSTED, OF_B);
    }

    @Test
    void aCaWithANewKeyIsAdoptedBeforeItsCrl() {
        open();
        TestCertificate newB = TestCertificate.ca("B");
        TestCertificate peer = newB.localhost("of new b");
        write("cas/b.crt", pem(newB));
        assertError(tls::reload, "trustManagers.revocation.crls", "'CN=B'", "signature");
        pki.admits(OF_A).refuses(UNTRUSTED, OF_B).refuses(REVOCATION_UNKNOWN, peer);
        write("crls/b.crl", crl(newB, 1).pem());
        assertThat(tls.reload()).isTrue();
        pki.admits(peer);
    }

    @Test
    void theLastValidCaCanBeRemoved() throws IOException {
        write("cas/a.crt", pem(TestCertificate.selfSigned("Old").ca().expired().build()));
        open();
        pki.admits(OF_B);
        Files.delete(folder.resolve("cas/b.crt"));
        assertThat(tls.reload()).isTrue();
        pki.refuses(UNTRUSTED, OF_B);
    }

    @Test
    void everyUnfitPartIsNamedAndNothingSwitches() {
        open();
        write("tls.pem", "");
        write("crls/b.crl", "");
        assertUnfit("tls.pem' is empty", "b.crl' is empty");
        assertThat(events).singleElement().asString().contains("tls.pem", "b.crl");
    }

    @Test
    void thePollerFollowsAFileBackToWhatItWasBeforeAnotherFailed() {
        String first = crl(B, 1).pem();
        write("crls/b.crl", first);
        parameters.getReload().setEnabled(true);
        parameters.getReload().setInterval(Duration.ofMillis(20));
        open();
        write("tls.pem", "");
        write("crls/b.crl", crl(B, 2).revoking(OF_B).pem());
        await().untilAsserted(() -> pki.refuses(REVOKED, OF_B));
        write("crls/b.crl", first);
        install(SERVER);
        await().ignoreExceptions().untilAsserted(() -> pki.admits(OF_B));
    }

    private void assertUnfit(String... words) {
        assertThatThrownBy(tls::reload)
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll(words);
    }

    private void open() {
        tls = parameters.open();
        pki.using(tls.sslContext());
        events = FilePollerTest.eventsOf(tls);
    }

    private String served() throws SSLException {
        return Handshake.between(showing(OF_A), tls.sslContext()).serverName();
    }

    private String install(TestCertificate identity) {
        return write("tls.pem", identity.keyPem() + identity.chainPem());
    }

    private String write(String name, String text) {
        return TestFiles.write(folder.resolve(name), text).toString();
    }

    private String path(String name) {
        return folder.resolve(name).toString();
    }
}
