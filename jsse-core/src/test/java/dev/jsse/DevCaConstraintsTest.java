package dev.jsse;

import static dev.jsse.Fixtures.engine;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.internal.material.bc.Signing;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the development CA's key can vouch for. */
class DevCaConstraintsTest {

    private final SSLContextParameters parameters = new SSLContextParameters();

    @TempDir
    Path folder;

    @BeforeEach
    void enable() {
        parameters.setDevCertificates(new DevCertificatesParameters());
        parameters.getDevCertificates().setEnabled(true);
        parameters.getDevCertificates().setDirectory(folder.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "shop.localhost", "127.0.0.1", "127.8.9.1", "::1"})
    void localNamesAreAccepted(String host) throws Exception {
        assertThat(connect(host).serverName()).isEqualTo("localhost");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bank.test", "notlocalhost", "localhost.bank.test", "192.0.2.1", "2001:db8::1"})
    void otherNamesAreRefused(String host) {
        assertThatThrownBy(() -> connect(host)).isInstanceOf(SSLException.class).hasMessageContaining("constraint");
    }

    @Test
    void aFolderFromBeforeTheConstraintsOpensAndTheLogSaysHowToReplaceIt() throws Exception {
        TestCertificate ca = unconstrainedCa();
        write("ca", ca);
        write(
                "localhost",
                ca.issue("localhost")
                        .names("localhost")
                        .usage(KeyPurposeId.id_kp_serverAuth)
                        .valid(Duration.ofDays(-1), Duration.ofDays(364))
                        .build());
        write("client", ca.issue("due").names("client.localhost").expired().build());
        parameters.setServerParameters(new SSLContextServerParameters());
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);

        // The first start renews the client's certificate, and the second has nothing to write.
        for (int start = 0; start < 2; start++) {
            assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                    .anySatisfy(line -> assertThat(line)
                            .contains("no name constraints", "delete ca.*, localhost.* and client.* in " + folder));
        }
        SSLContext context = parameters.createSSLContext();
        assertThat(Handshake.between(context, context).clientName()).isEqualTo("client");
        assertThat(Handshake.between(PlainJsse.context(ca.localhost("other"), ca), context)
                        .serverName())
                .isEqualTo("localhost");
    }

    /** Our client meets a server whose certificate for this host was signed with the CA's key. */
    private Handshake connect(String host) throws Exception {
        SSLContext client = parameters.createSSLContext();
        KeyStoreParameters files = TestFiles.store(folder.resolve("ca.crt"), "");
        files.setPrivateKey(folder.resolve("ca.key").toString());
        KeyStore store = files.createKeyStore();
        X509Certificate ca = (X509Certificate) store.getCertificate("key");
        ExtensionsGenerator extensions = new ExtensionsGenerator();
        int type = host.matches("[\\d.]+|.*:.*") ? GeneralName.iPAddress : GeneralName.dNSName;
        extensions.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(new GeneralName(type, host)));
        KeyPair keys = Fixtures.SERVER.keys();
        X509Certificate certificate = Signing.certificate(
                new X500Principal("CN=localhost"),
                keys.getPublic(),
                Duration.ofDays(1),
                extensions,
                ca.getSubjectX500Principal(),
                (PrivateKey) store.getKey("key", new char[0]));
        TestCertificate site = new TestCertificate(keys, certificate, null);
        return Handshake.between(engine(client, host), PlainJsse.context(site).createSSLEngine());
    }

    /** With the name, lifetime and extensions that the development CA had before it was constrained. */
    private static TestCertificate unconstrainedCa() throws Exception {
        TestCertificate model = TestCertificate.ca("Local development CA 5eed1234");
        X500Principal name = model.certificate().getSubjectX500Principal();
        Instant now = Instant.now();
        var builder = new JcaX509v3CertificateBuilder(
                        name,
                        BigInteger.ONE.shiftLeft(127),
                        Date.from(now.minusSeconds(3600)),
                        Date.from(now.plus(Duration.ofDays(3650))),
                        name,
                        model.keys().getPublic())
                .addExtension(
                        Extension.subjectKeyIdentifier,
                        false,
                        new JcaX509ExtensionUtils()
                                .createSubjectKeyIdentifier(model.keys().getPublic()))
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign));
        return new TestCertificate(
                model.keys(), new JcaX509CertificateConverter().getCertificate(builder.build(model.signer())), null);
    }

    private void write(String name, TestCertificate certificate) throws Exception {
        Files.writeString(folder.resolve(name + ".key"), certificate.keyPem());
        Files.writeString(
                folder.resolve(name + ".crt"),
                TestFiles.pem("CERTIFICATE", certificate.certificate().getEncoded()));
    }
}
