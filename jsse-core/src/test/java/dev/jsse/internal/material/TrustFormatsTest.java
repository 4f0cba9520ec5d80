package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.base64;
import static dev.jsse.internal.material.Samples.der;
import static dev.jsse.internal.material.Samples.marked;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.pkcs7;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.KeyStoreParameters;
import dev.jsse.internal.Parts;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.cert.X509CRL;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;

class TrustFormatsTest extends Loading {

    @Test
    void certificatesInEveryContainer() {
        for (Object content : List.of(
                pem(OTHER, ROOT),
                der(ROOT),
                der(OTHER, ROOT),
                base64(der(ROOT)),
                pkcs7(OTHER, ROOT),
                TestFiles.pem("PKCS7", pkcs7(ROOT)),
                TestFiles.pem("CERTIFICATE", pkcs7(ROOT)),
                TestFiles.pem("X509 CERTIFICATE", der(ROOT)),
                marked(ROOT, null, null),
                marked(ROOT, KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_emailProtection))) {
            assertTrustsRoot(store(content, null));
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void twoCasWithOneSubjectBothCount() throws SSLException {
        TestCertificate twin = TestCertificate.ca("root");
        for (KeyStoreParameters store :
                List.of(store(pem(twin, ROOT), null), store(pkcs12(SECRET, null, twin, ROOT), SECRET))) {
            assertTrustsRoot(store);
            SSLContext client = TestFiles.parameters(null, store).createClientSSLContext();
            assertThat(Handshake.between(client, PlainJsse.context(twin.localhost("twin")))
                            .serverName())
                    .isEqualTo("twin");
        }
    }

    @Test
    void aCertificateMarkedAsRejectedIsNotTrusted() {
        for (String rejected : List.of(
                marked(ROOT, null, KeyPurposeId.id_kp_serverAuth),
                marked(ROOT, KeyPurposeId.id_kp_serverAuth, KeyPurposeId.anyExtendedKeyUsage),
                marked(ROOT, KeyPurposeId.id_kp_emailProtection, null),
                pem(ROOT) + marked(ROOT, null, KeyPurposeId.id_kp_clientAuth))) {
            warnings.clear();
            assertThat(anchors(file(rejected + pem(OTHER)))).containsExactly("other");
            assertThat(warnings).singleElement().asString().contains("CN=root", "rejected");
            assertRefused(() -> anchors(file(rejected))).contains("rejected", "no certificate to trust");
            SSLContext client = TestFiles.parameters(null, store(rejected + pem(OTHER), null))
                    .createClientSSLContext();
            assertThatThrownBy(() -> Handshake.between(client, PlainJsse.context(EC)))
                    .isInstanceOf(SSLException.class);
        }
    }

    @Test
    void concatenatedDerNeverLosesACertificate() {
        byte[] two = der(ROOT, OTHER);
        for (int length : List.of(der(ROOT).length + 1, der(ROOT).length + 30, two.length - 1)) {
            assertRefused(() -> anchors(file(Arrays.copyOf(two, length)))).contains("cut short");
        }
        assertRefused(() -> anchors(file(org.bouncycastle.util.Arrays.concatenate(pkcs7(ROOT), pkcs7(OTHER)))))
                .contains("more data");
    }

    @Test
    void aDirectoryGivesItsCertificatesInTheOrderOfTheirFiles() {
        file("b", der(ROOT));
        file("a.pem", pem(OTHER));
        file("README", "Our CAs\n---");
        file(".hidden.pem", pem(ISSUING));
        file("old/c.pem", pem(ISSUING));

        assertThat(anchors(directory)).containsExactly("other", "root");
        assertThat(warnings)
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("skipped", "[old]"),
                        warning -> assertThat(warning).contains("skipped", "[README]"));
        assertTrustsRoot(at(directory));
    }

    @Test
    void aBadFileInADirectoryIsAnError() {
        assertRefused(() -> anchors(directory)).contains("The directory", "has no certificate");
        file("a.pem", pem(ROOT));
        file("b.crt", "");
        assertRefused(() -> anchors(directory)).contains("b.crt' is empty");
        file("b.crt", "<html>Sign in</html>");
        assertRefused(() -> anchors(directory)).contains("b.crt' is a web page");
        file("b.crt", pem(OTHER));
        file("c", "-----BEG");
        assertRefused(() -> anchors(directory)).contains("c' is cut short");
    }

    @Test
    void crlsLoadInEveryFormat() {
        byte[] first = ROOT.crl(Instant.now().plusSeconds(3600), List.of(BigInteger.TEN));
        byte[] joined = org.bouncycastle.util.Arrays.concatenate(
                first, OTHER.crl(Instant.now().plusSeconds(3600), List.of()));
        String text = TestFiles.pem("X509 CRL", first) + OTHER.crl();
        file("lists/a.crl", first);
        file("lists/b.crl", OTHER.crl());

        for (Object resource : List.of(
                file(joined),
                file(text.getBytes(StandardCharsets.UTF_16)),
                text.replace("\n", "\\n"),
                directory.resolve("lists"))) {
            List<X509CRL> crls = crls(resource);
            assertThat(crls).map(crl -> crl.getIssuerX500Principal().getName()).containsExactly("CN=root", "CN=other");
            assertThat(crls.get(0).getRevokedCertificate(BigInteger.TEN)).isNotNull();
        }
        assertRefused(() -> crls(file(Arrays.copyOf(joined, joined.length - 1))))
                .contains("cut short");
        assertRefused(() -> crls(text.substring(0, text.length() - 30))).contains("cut short");
        assertRefused(() -> crls(pem(ROOT))).contains("has no CRL, only a certificate");
        assertRefused(() -> crls(file(Samples.store("JKS", SECRET, EC)))).contains("is a key store");
    }

    private List<X509CRL> crls(Object text) {
        return Stores.crls(
                resource(text, getClass().getClassLoader()), new ResourceSnapshot(), Parts.first(), warnings::add);
    }
}
