package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.AES;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.der;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.pkcs7;
import static dev.jsse.internal.material.Samples.saved;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.pkcs.CertBag;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.SafeBag;
import org.bouncycastle.pkcs.PKCS12PfxPduBuilder;
import org.bouncycastle.pkcs.PKCS12SafeBag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An intact certificate that the JDK refuses is named with the JDK's reason, wherever it is. */
class RefusedCertificateTest extends Loading {

    private static final TestCertificate ODD = TestCertificate.ca("odd");

    @ParameterizedTest
    @CsvSource({
        // Version 4.
        "a003020102, a003020107, (?i)version|v2",
        // A date as an octet string.
        "301e170d, 301e040d, (?i)valid|time|encoding",
        // Critical basic constraints that are a set.
        "0603551d130101ff04(..)30, 0603551d130101ff04$131, (?i)BasicConstraints",
        // Another algorithm in the signed part than beside the signature.
        "2a8648ce3d040302, 2a8648ce3d040303, (?i)algorithm mismatch"
    })
    void aRefusedCertificateIsNamedInEveryFormat(String usual, String odd, String reason) throws Exception {
        String good = HexFormat.of().formatHex(der(ODD));
        String bad = good.replaceFirst(usual, odd);
        byte[] certificate = HexFormat.of().parseHex(bad);
        SafeBag bag = new SafeBag(
                PKCSObjectIdentifiers.certBag,
                new CertBag(PKCSObjectIdentifiers.x509Certificate, new DEROctetString(certificate)));
        Stream<Object> containers = Stream.of(
                        der(ODD),
                        der(ROOT, ODD),
                        pkcs7(ROOT, ODD, OTHER),
                        saved(TestFiles.trustStore("JKS", ROOT, ODD), SECRET))
                .map(bytes ->
                        HexFormat.of().parseHex(HexFormat.of().formatHex(bytes).replace(good, bad)));
        Stream<Object> others = Stream.of(
                pem(ROOT) + TestFiles.pem("CERTIFICATE", certificate),
                new PKCS12PfxPduBuilder()
                        .addEncryptedData(Samples.encryptor(AES, SECRET), new PKCS12SafeBag(bag))
                        .build(null, null)
                        .getEncoded());

        Stream.concat(containers, others)
                .forEach(file -> assertRefused(TestFiles.parameters(null, store(file, SECRET))::createClientSSLContext)
                        .contains(
                                "'CN=odd'", ODD.certificate().getSerialNumber().toString(16), "Java refuses")
                        .containsPattern(reason)
                        .doesNotContain("damaged"));
    }

    @Test
    void aCertificateThatIsCutShortIsStillCalledDamaged() {
        byte[] two = der(ROOT, ODD);
        assertRefused(() -> anchors(file(Arrays.copyOf(two, two.length - 9)))).contains("cut short or damaged");
        assertTrustsRoot(store(two, null));
    }
}
