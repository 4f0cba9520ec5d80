package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.BC;
import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.saved;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.CipherSuitesParameters;
import dev.jsse.KeyStoreParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.math.BigInteger;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.util.HexFormat;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An intact file is not called damaged, and the advice is one that helps. */
class LoadErrorCauseTest extends Loading {

    @Test
    void anEmptyIssuer() throws Exception {
        ASN1Encodable[] parts = ASN1Sequence.getInstance(named("", true)).toArray();
        ASN1Encodable[] fields = ASN1Sequence.getInstance(parts[0]).toArray();
        fields[3] = new DERSequence();
        parts[0] = new DERSequence(fields);
        assertRefused(store(EC.keyPem() + TestFiles.pem("CERTIFICATE", new DERSequence(parts).getEncoded()), null))
                .contains("empty issuer")
                .doesNotContain("damaged");
    }

    @Test
    void anEmptySubjectNeedsCriticalNames() throws Exception {
        assertRefused(store(EC.keyPem() + TestFiles.pem("CERTIFICATE", named("", false)), null))
                .contains("marked critical")
                .doesNotContain("damaged");
        assertThat(served(store(EC.keyPem() + TestFiles.pem("CERTIFICATE", named("", true)), null)))
                .containsExactly("");
    }

    @Test
    void anExtensionThatStandsTwice() throws Exception {
        // The second extension takes the number of the first, which no builder would allow.
        String hex = HexFormat.of().formatHex(named("CN=twice", false)).replace("0603551d12", "0603551d11");
        assertRefused(store(
                        EC.keyPem()
                                + TestFiles.pem("CERTIFICATE", HexFormat.of().parseHex(hex)),
                        null))
                .contains("same extension twice")
                .doesNotContain("damaged");
    }

    @Test
    void aKeyOnACurveThatTheJvmLacks() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC", BC);
        generator.initialize(new ECGenParameterSpec("brainpoolP256r1"));
        TestCertificate identity =
                ROOT.issue("curve").keys(generator.generateKeyPair()).build();
        assertRefused(store(identity.keyPem() + identity.chainPem(), null))
                .contains("brainpoolP256r1", "P-256")
                .doesNotContain("damaged");
    }

    @Test
    void aBcfksStoreIsKnownByItsContent() throws Exception {
        KeyStore bcfks = KeyStore.getInstance("BCFKS", BC);
        bcfks.load(null, null);
        bcfks.setKeyEntry(
                "ec", EC.keys().getPrivate(), SECRET.toCharArray(), EC.chain().toArray(new X509Certificate[0]));
        KeyStoreParameters store = store(saved(bcfks, SECRET), SECRET);
        assertRefused(store).contains("is a BCFKS store").doesNotContain("damaged");
        Security.addProvider(BC);
        try {
            assertThat(served(store)).containsExactly("ec", "issuing");
        } finally {
            Security.removeProvider(BC.getName());
        }
    }

    @Test
    void aPkcs12FileChoosesItsIssuersAsAPemFileDoes() {
        TestCertificate former =
                ROOT.issue("issuing").ca().keys(ISSUING.keys()).expired().build();
        assertThat(served(store(pkcs12(SECRET, EC, former, ISSUING), SECRET))).containsExactly("ec", "issuing");
        assertThat(CapturedLog.warningsOf(keys(store(pkcs12(SECRET, EC, OTHER), SECRET))::createServerSSLContext))
                .singleElement()
                .asString()
                .contains("not in a key's chain", "CN=other");
    }

    @Test
    void keysUnderTwoPasswords() throws Exception {
        KeyStore two = TestFiles.keyStore("JKS", "first", EC);
        two.setKeyEntry(
                "beta",
                EC.keys().getPrivate(),
                "second".toCharArray(),
                EC.chain().toArray(new X509Certificate[0]));
        SSLContextParameters parameters = keys(store(saved(two, SECRET), SECRET), "first");
        assertRefused(parameters::createServerSSLContext).contains("different passwords", "certAlias");
        parameters.setCertAlias("ec");
        assertThat(served(parameters)).startsWith("ec");
    }

    @ParameterizedTest
    @CsvSource({
        "OBF:1vn21ugu, Jetty",
        "ENC(1vn21ugu), still encrypted",
        "{cipher}1vn21ugu, still encrypted",
        "1vn21ugu, Correct it"
    })
    void anObfuscatedOrEncryptedPasswordIsRecognised(String password, String words) {
        assertRefused(store(Samples.store("JKS", SECRET, EC), password))
                .contains(words)
                .doesNotContain("1vn21ugu");
    }

    @ParameterizedTest
    @CsvSource({
        "ECDHE-ECDSA-AES128-GCM-SHA256, TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
        "ECDHE-ECDSA-CHACHA20-POLY1305:!aNULL, TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256"
    })
    void aSuiteUnderOpenSslsName(String written, String standard) {
        SSLContextParameters parameters = keys(TestFiles.inline(EC));
        parameters.setCipherSuites(new CipherSuitesParameters());
        parameters.getCipherSuites().setCipherSuite(List.of(written));
        assertRefused(parameters::createServerSSLContext).contains("OpenSSL", "Write " + standard + ".");
        parameters.getCipherSuites().setCipherSuite(List.of(standard));
        assertThat(served(parameters)).startsWith("ec");
    }

    /** For the key of the sample, signed by the root. */
    private static byte[] named(String subject, boolean critical) throws IOException {
        X509Certificate model = EC.certificate();
        GeneralNames names = new GeneralNames(new GeneralName(GeneralName.dNSName, "localhost"));
        return new JcaX509v3CertificateBuilder(
                        ROOT.certificate(),
                        BigInteger.TEN,
                        model.getNotBefore(),
                        model.getNotAfter(),
                        new X500Principal(subject),
                        model.getPublicKey())
                .addExtension(Extension.subjectAlternativeName, critical, names)
                .addExtension(Extension.issuerAlternativeName, false, names)
                .build(ROOT.signer())
                .getEncoded();
    }
}
