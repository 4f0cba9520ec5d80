package dev.jsse.xmltests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jsse.SSLContextParameters;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.wiring.BundleWiring;

class BundleTest {

    @TempDir
    Path storage;

    @TempDir
    Path dir;

    /** Making certificates takes Bouncy Castle. */
    static String devCertificates(Path dir) {
        return """
                <jsse:sslContextParameters id="tls">
                  <jsse:devCertificates enabled="true" directory="%s"/>
                </jsse:sslContextParameters>
                """.formatted(dir.resolve("dev"));
    }

    /** So does reading a key in OpenSSL's own encrypted form. */
    static String encryptedKey(Path dir) throws IOException {
        TestCertificate identity =
                Pki.CA.issue("locked").names("localhost").rsa().build();
        try (JcaPEMWriter pem = new JcaPEMWriter(Files.newBufferedWriter(dir.resolve("locked.pem")))) {
            pem.write(identity.chainPem());
            pem.writeObject(
                    identity.keys().getPrivate(),
                    new JcePEMEncryptorBuilder("AES-128-CBC")
                            .setProvider(new BouncyCastleProvider())
                            .build(TestFiles.PASSWORD.toCharArray()));
        }
        return """
                <jsse:sslContextParameters id="locked">
                  <jsse:keyManagers keyPassword="changeit"><jsse:keyStore resource="/locked.pem"/></jsse:keyManagers>
                </jsse:sslContextParameters>
                """;
    }

    @Test
    void worksAloneAndExportsOnlyItsApi() throws Exception {
        try (Osgi osgi = new Osgi(storage, List.of())) {
            Object parameters = osgi.core()
                    .loadClass(SSLContextParameters.class.getName())
                    .getConstructor()
                    .newInstance();

            assertThat(parameters).isNotInstanceOf(SSLContextParameters.class);
            assertThat(((SSLEngine) Beans.call(parameters, "createSSLEngine")).getEnabledProtocols())
                    .containsExactly("TLSv1.3", "TLSv1.2");
            assertThat(osgi.core().adapt(BundleWiring.class).getCapabilities("osgi.wiring.package"))
                    .extracting(export -> export.getAttributes().get("osgi.wiring.package"))
                    .containsExactly("dev.jsse");
        }
    }

    @Test
    void usesBouncyCastleWhenItIsInstalled() throws Exception {
        try (Osgi osgi = new Osgi(
                storage,
                Stream.concat(Osgi.BOUNCY_CASTLE.stream(), Osgi.ARIES.stream()).toList())) {
            Beans beans = osgi.start(dir, devCertificates(dir) + encryptedKey(dir));

            assertThat(Pki.nameOf(beans.server("locked"))).isEqualTo("locked");
            assertThat(Handshake.between(beans.client("tls"), beans.server("tls"))
                            .protocol())
                    .isEqualTo("TLSv1.3");
        }
    }

    @Test
    void hasAStableModuleName() throws URISyntaxException {
        Path jar = Path.of(SSLContextParameters.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        assumeTrue(Files.isRegularFile(jar), "There is no jar before the package phase");

        assertThat(ModuleFinder.of(jar).findAll())
                .extracting(module -> module.descriptor().name())
                .containsExactly("dev.jsse");
    }
}
