package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Records;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import javax.net.ssl.SSLException;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptionalTrustStoreTest {

    private static final TestCertificate OURS = TestCertificate.ca("Ours");
    private static final TestCertificate PARTNER = TestCertificate.ca("Partner");
    private static final TestCertificate OF_OURS = OURS.localhost("ours");
    private static final TestCertificate OF_PARTNER = PARTNER.localhost("partner");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"deleted", "emptied", "only a CRL", "folder deleted"})
    void theCaOfAFolderComesAndGoes(String how) throws Exception {
        Path secret = Files.createDirectory(folder.resolve("secret"));
        SSLContextParameters parameters = parameters(secret, true);
        parameters.getTrustManagers().setKeyStores(List.of(TestFiles.store(OURS.chainPem(), null)));
        try (TlsContext tls = parameters.open()) {
            assertRefused(OF_PARTNER, tls);
            Path ca = TestFiles.writeTrust(secret.resolve("ca.crt"), PARTNER);
            tls.reload();
            Handshake open = connect(OF_PARTNER, tls);

            Files.delete(ca);
            switch (how) {
                case "emptied" -> Files.createFile(ca);
                case "only a CRL" -> TestFiles.write(secret.resolve("ca.crl"), OURS.crl());
                case "folder deleted" -> Files.delete(secret);
                default -> {}
            }
            tls.reload();

            assertRefused(OF_PARTNER, tls);
            assertThat(Records.passBothWays(open)).isFalse();
            connect(OF_OURS, tls);
        }
    }

    @Test
    void aFileThatAppearsIsPolledAndADamagedOneKeepsItsCa() throws Exception {
        Path file = folder.resolve("ca.pem");
        SSLContextParameters parameters = parameters(file, true);
        parameters.getReload().setEnabled(true);
        parameters.getReload().setInterval("20ms");
        try (TlsContext tls = parameters.open()) {
            TestFiles.writeTrust(file, PARTNER);
            await().ignoreExceptions().until(() -> connect(OF_PARTNER, tls) != null);

            Files.move(
                    TestFiles.write(folder.resolve("half"), PARTNER.chainPem().substring(0, 200)),
                    file,
                    StandardCopyOption.ATOMIC_MOVE);
            assertThatThrownBy(tls::reload).isInstanceOf(TlsConfigurationException.class);
            Handshake open = connect(OF_PARTNER, tls);

            Files.delete(file);
            await().untilAsserted(() -> assertRefused(OF_PARTNER, tls));
            assertThat(Records.passBothWays(open)).isFalse();
        }
    }

    @Test
    void withNoTrustLeftNobodyIsTrustedAndTheJvmsCasDoNotStandIn() {
        SSLContextParameters parameters = parameters(folder, true);
        assertThat(((X509TrustManager) parameters.getTrustManagers().createTrustManagers()[0]).getAcceptedIssuers())
                .isEmpty();
        assertThatThrownBy(() -> Handshake.between(parameters.createClientSSLContext(), PlainJsse.context(OF_OURS)))
                .hasMessageContaining("trustManagers has no trusted certificate");

        parameters.getTrustManagers().setIncludeDefaultTrust(true);
        X509TrustManager withJvm =
                (X509TrustManager) parameters.getTrustManagers().createTrustManagers()[0];
        assertThat(withJvm.getAcceptedIssuers()).isNotEmpty();
        assertThatThrownBy(() -> withJvm.checkClientTrusted(withJvm.getAcceptedIssuers(), "RSA"))
                .hasMessageContaining("trustManagers has no trusted certificate");
    }

    @Test
    void withoutTheSettingStartUpAndReloadNameIt() throws Exception {
        String advice = "set trustManagers.keyStore.optional to true";
        assertThatThrownBy(parameters(folder, false)::open).hasMessageContaining(advice);
        assertThatThrownBy(parameters(folder.resolve("none"), false)::open).hasMessageContaining(advice);

        Path ca = TestFiles.writeTrust(folder.resolve("ca.crt"), PARTNER);
        try (TlsContext tls = parameters(folder, false).open()) {
            Files.delete(ca);
            assertThatThrownBy(tls::reload).hasMessageContaining(advice);
        }
    }

    @Test
    void anIdentityCannotBeOptional() {
        SSLContextParameters parameters = parameters(folder, true);
        parameters.getKeyManagers().getKeyStore().setOptional(true);
        assertThatThrownBy(parameters::open).hasMessageContaining("keyManagers.keyStore.optional");
    }

    private static SSLContextParameters parameters(Path trust, boolean optional) {
        SSLContextParameters parameters = TestFiles.parameters(TestFiles.inline(OF_OURS), TestFiles.store(trust, null));
        parameters.getTrustManagers().getKeyStore().setOptional(optional);
        parameters.setReload(new ReloadParameters());
        parameters.getReload().setEnabled(false);
        return parameters;
    }

    private static Handshake connect(TestCertificate server, TlsContext client) throws SSLException {
        return Handshake.between(client.client().sslContext(), PlainJsse.context(server));
    }

    private static void assertRefused(TestCertificate server, TlsContext client) {
        assertThatThrownBy(() -> connect(server, client)).isInstanceOf(SSLException.class);
    }
}
