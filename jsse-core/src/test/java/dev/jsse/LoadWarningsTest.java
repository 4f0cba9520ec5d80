package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.demanding;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.served;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only a peer would find out is a warning at load, and only for a side that is used. */
class LoadWarningsTest {

    private static final TestCertificate BRANCH = CA.issue("Branch").ca().build();

    private final CapturedLog log = new CapturedLog();
    private final List<String> properties = new ArrayList<>();

    @AfterEach
    void restore() {
        log.close();
        properties.forEach(System::clearProperty);
    }

    @Test
    void aServersCertificateIsAWarningOnlyOnceItIsAClients() throws SSLException {
        try (TlsContext tls =
                TestFiles.parameters(onlyFor(KeyPurposeId.id_kp_serverAuth), CA).open()) {
            assertThat(served(tls)).isEqualTo("one-sided");
            assertThat(log.warnings()).isEmpty();

            SSLContext client = tls.client().sslContext();
            assertWarned("keyManagers.keyStore", "lacks clientAuth");
            assertThatThrownBy(() -> asClient(client)).hasMessageContaining("Extended key usage");
            assertThat(log.warnings()).as("said once").hasSize(1);
        }
    }

    @Test
    void aClientsCertificateIsAWarningOnlyOnceItIsAServers() throws SSLException {
        SSLContextParameters parameters = TestFiles.parameters(onlyFor(KeyPurposeId.id_kp_clientAuth), CA);
        parameters.setServerParameters(null);
        SSLContext bothSides = parameters.createSSLContext();
        assertThat(asClient(bothSides)).isEqualTo("one-sided");
        assertThat(log.warnings()).isEmpty();

        assertThatThrownBy(() -> Handshake.between(plainClient(), bothSides))
                .hasMessageContaining("Extended key usage");
        assertWarned("lacks serverAuth");
    }

    @Test
    void aRenewalThatDropsTheUsageIsAWarning(@TempDir Path folder) throws SSLException {
        Path keys = TestFiles.writeKeys(folder.resolve("keys.p12"), CLIENT);
        try (TlsContext tls = TestFiles.parameters(
                        TestFiles.store(keys, TestFiles.PASSWORD), TestFiles.store(CA.chainPem(), null))
                .open()) {
            assertThat(asClient(tls.client().sslContext())).isEqualTo("client");
            assertThat(log.warnings()).isEmpty();
            TestFiles.writeKeys(keys, onlyFor(KeyPurposeId.id_kp_serverAuth));
            tls.reload();
            assertWarned("lacks clientAuth");
        }
    }

    @Test
    void aKeyThatMayNotSign() throws Exception {
        assertThat(asServer(made("SHA256withECDSA", KeyUsage.digitalSignature))).isEqualTo("made");
        assertThat(log.warnings()).isEmpty();
        TestCertificate agreeing = made("SHA256withECDSA", KeyUsage.keyAgreement);
        assertThatThrownBy(() -> asServer(agreeing)).hasMessageContaining("KeyUsage");
        assertWarned("lacks digitalSignature");
    }

    @Test
    void aWeakSignature() throws Exception {
        TestFiles.parameters(made("SHA1withECDSA", KeyUsage.digitalSignature), CA)
                .createServerSSLContext();
        assertWarned("SHA1withECDSA", "SHA-256");
    }

    @ParameterizedTest
    @CsvSource({"RSA, 512, 512 bits", "DSA, 2048, DSA key"})
    void aWeakKey(String algorithm, int bits, String words) throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
        generator.initialize(bits);
        TestCertificate weak =
                CA.issue("weak").keys(generator.generateKeyPair()).build();
        assertThatThrownBy(() -> asServer(weak)).isInstanceOf(SSLException.class);
        assertWarned(words, "EC key");
    }

    @Test
    void aMissingIntermediate() throws SSLException {
        TestCertificate whole = BRANCH.localhost("leaf");
        assertThat(asServer(whole)).isEqualTo("leaf");
        assertThat(asServer(SERVER)).as("issued by the root").isEqualTo("server");
        assertThat(log.warnings()).isEmpty();
        assertThatThrownBy(() -> asServer(new TestCertificate(whole.keys(), whole.certificate(), null)))
                .hasMessageContaining("PKIX");
        assertWarned("lacks the issuer 'CN=Branch'");
    }

    @Test
    void anIntermediateThatIsOnlyInTheTrustStore() {
        TestCertificate whole = BRANCH.localhost("leaf");
        SSLContext server = TestFiles.parameters(new TestCertificate(whole.keys(), whole.certificate(), null), BRANCH)
                .createServerSSLContext();
        assertWarned("Nothing is sent from the trust store");
        assertThatThrownBy(() -> Handshake.between(plainClient(), server)).hasMessageContaining("PKIX");
    }

    @Test
    void theJvmsKeyStoreIsNotRead(@TempDir Path folder) throws SSLException {
        set("keyStore", TestFiles.writeKeys(folder.resolve("keys.p12"), CLIENT));
        assertThat(asClient(TestFiles.parameters(CLIENT, CA).createClientSSLContext()))
                .isEqualTo("client");
        assertThat(log.warnings()).isEmpty();
        SSLContext client = client().createClientSSLContext();
        assertWarned("javax.net.ssl.keyStore", "keyManagers.keyStore.resource");
        assertThatThrownBy(() -> asClient(client)).hasMessageContaining("Empty client certificate chain");
    }

    @Test
    void theJvmsTrustStoreIsEmpty(@TempDir Path folder) throws SSLException {
        TestFiles.write(folder.resolve("empty.p12"), TestFiles.trustStore("JKS"));
        set("trustStore", TestFiles.write(folder.resolve("good.p12"), TestFiles.trustStore("JKS", CA)));
        assertThat(Handshake.between(new SSLContextParameters().createClientSSLContext(), plainServer())
                        .serverName())
                .isEqualTo("server");

        set("trustStore", folder.resolve("empty.p12"));
        client().createClientSSLContext();
        TestFiles.parameters(TestFiles.inline(SERVER), null).createServerSSLContext();
        assertThat(log.warnings()).as("with its own trust, or no peer to check").isEmpty();
        new SSLContextParameters().createClientSSLContext();
        assertWarned("javax.net.ssl.trustStore", "has no certificate");
    }

    private void set(String name, Path file) {
        properties.add("javax.net.ssl." + name);
        System.setProperty("javax.net.ssl." + name, file.toString());
    }

    private void assertWarned(String... words) {
        assertThat(log.warnings()).singleElement().asString().contains(words);
    }

    private static TestCertificate onlyFor(KeyPurposeId purpose) {
        return CA.issue("one-sided").names("localhost").usage(purpose).build();
    }

    private static TestCertificate made(String signature, int keyUsage) throws Exception {
        X509Certificate model = SERVER.certificate();
        X509v3CertificateBuilder builder = new JcaX509v3CertificateBuilder(
                        CA.certificate(),
                        BigInteger.TEN,
                        model.getNotBefore(),
                        model.getNotAfter(),
                        new X500Name("CN=made"),
                        model.getPublicKey())
                .addExtension(Extension.keyUsage, true, new KeyUsage(keyUsage));
        X509Certificate certificate = new JcaX509CertificateConverter()
                .getCertificate(builder.build(
                        new JcaContentSignerBuilder(signature).build(CA.keys().getPrivate())));
        return new TestCertificate(SERVER.keys(), certificate, CA);
    }

    private static String asServer(TestCertificate identity) throws SSLException {
        return Handshake.between(
                        plainClient(), TestFiles.parameters(identity, CA).createServerSSLContext())
                .serverName();
    }

    private static String asClient(SSLContext context) throws SSLException {
        return Handshake.between(engine(context, "localhost"), demanding(plainServer()))
                .clientName();
    }
}
