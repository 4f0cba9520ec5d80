package dev.jsse.internal.material;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.KeySettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509CRL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManyKeysTest {

    private static final TestCertificate CA = TestCertificate.ca("CA");

    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    @Test
    void aDirectoryOfOverAHundredKeysServesEachByName() throws Exception {
        writeSites(120);
        SSLContext server =
                TestFiles.parameters(TestFiles.store(folder, null), null).createServerSSLContext();
        SSLContext client = PlainJsse.context(null, CA);
        for (String host : List.of("site0.test", "site77.test", "site119.test")) {
            assertThat(Handshake.between(client.createSSLEngine(host, 443), server.createSSLEngine())
                            .serverName())
                    .isEqualTo(host);
        }
    }

    @ParameterizedTest
    @CsvSource({"RSA, 1024", "EC, 256", "EC, 384", "EC, 521", "Ed25519, 255", "Ed448, 448"})
    void bothHalvesOfAKeyPairAndNoOtherShareAnId(String algorithm, int bits) throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
        generator.initialize(bits);
        KeyPair keys = generator.generateKeyPair();
        assertThat(PublicKeyIds.derive(keys.getPrivate()))
                .isEqualTo(PublicKeyIds.of(keys.getPublic()))
                .isNotEqualTo(PublicKeyIds.of(generator.generateKeyPair().getPublic()));
    }

    @Test
    void aReloadChecksOnlyTheChangedKeyAgain() {
        writeSites(8);
        ResourceSnapshot first = new ResourceSnapshot();
        List<Identity> before = load(first);
        TestCertificate renewed = site(3);
        TestFiles.write(folder.resolve("site3.pem"), renewed.keyPem() + renewed.chainPem());

        List<Identity> after = load(first.next());

        assertThat(after.get(2).key()).isSameAs(before.get(2).key());
        assertThat(after.get(3).leaf()).isEqualTo(renewed.certificate());
        assertThat(after.get(3).key().getEncoded())
                .isEqualTo(renewed.keys().getPrivate().getEncoded());
    }

    @Test
    void anUnchangedKeyIsRefusedBesideAnotherKeysCertificate() {
        writeSites(8);
        TestCertificate split = site(8);
        TestFiles.write(folder.resolve("site8.key"), split.keyPem());
        TestFiles.write(folder.resolve("site8.crt"), split.chainPem());
        ResourceSnapshot first = new ResourceSnapshot();
        assertThat(load(first)).hasSize(9);

        TestFiles.write(folder.resolve("site8.crt"), site(8).chainPem());

        assertThatThrownBy(() -> load(first.next()))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll("site8.key", "does not match any certificate");
    }

    @Test
    void theKeysOfAReloadLeaveAnUnchangedCrlToBeReused() {
        writeSites(1);
        ResourceSettings crl = Loading.resource(TestFiles.write(elsewhere.resolve("ca.crl"), CA.crl()), null);
        ResourceSnapshot first = new ResourceSnapshot();
        load(first);
        List<X509CRL> before = Stores.crls(crl, first, Parts.first(), warning -> {});

        ResourceSnapshot next = first.next();
        load(next);
        assertThat(Stores.crls(crl, next, Parts.first(), warning -> {}).get(0)).isSameAs(before.get(0));
    }

    @Test
    @Tag("slow")
    void manyKeysWithNoDerivablePublicKeyMustBeInTheOrderOfTheirCertificates() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("DSA");
        generator.initialize(512);
        List<TestCertificate> sites = IntStream.range(0, 160)
                .mapToObj(number -> CA.issue("site" + number)
                        .keys(generator.generateKeyPair())
                        .build())
                .toList();
        List<String> keys =
                new ArrayList<>(sites.stream().map(TestCertificate::keyPem).toList());
        String certificates = sites.stream().map(TestCertificate::chainPem).collect(Collectors.joining());
        TestFiles.write(folder.resolve("all.pem"), certificates + String.join("", keys));
        assertThat(load(new ResourceSnapshot())).hasSize(160);

        Collections.reverse(keys);
        TestFiles.write(folder.resolve("all.pem"), certificates + String.join("", keys));
        assertThatThrownBy(() -> load(new ResourceSnapshot()))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll("too many keys", "same order");
    }

    private List<Identity> load(ResourceSnapshot snapshot) {
        KeySettings settings = SettingsReader.context(
                        TestFiles.parameters(TestFiles.store(folder, null), null), Setting.JAVA)
                .keys();
        return Stores.identities(settings, snapshot, warning -> {});
    }

    private void writeSites(int count) {
        IntStream.range(0, count).forEach(number -> {
            TestCertificate site = site(number);
            TestFiles.write(folder.resolve("site" + number + ".pem"), site.keyPem() + site.chainPem());
        });
    }

    private static TestCertificate site(int number) {
        String host = "site" + number + ".test";
        return CA.issue(host).names(host).build();
    }
}
