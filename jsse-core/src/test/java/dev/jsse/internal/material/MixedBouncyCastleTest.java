package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.AES;
import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.encrypted;
import static dev.jsse.internal.material.Samples.encryptedPem;
import static dev.jsse.internal.material.Samples.encryptor;
import static dev.jsse.internal.material.Samples.marked;
import static dev.jsse.internal.material.Samples.pkcs1;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.sec1;
import static dev.jsse.internal.material.Samples.traditional;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.jsse.AcmeParameters;
import dev.jsse.DevCertificatesParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.pkcs.bc.BcPKCS12MacCalculatorBuilder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the library in a class loader that has our bcpkix beside an older bcprov, which the build copies. */
@Tag("slow")
class MixedBouncyCastleTest extends Loading {

    private static final String SHOP = "shop.test";
    private static final String TOO_OLD = "bcprov-jdk15on-1.46.jar";

    @ParameterizedTest
    @ValueSource(strings = {"bcprov-jdk18on-1.80.jar", "bcprov-jdk18on-1.83.jar"})
    void keysDevelopmentCertificatesAndAcmeWork(String bcprov) throws Throwable {
        try (Mix mix = new Mix(bcprov);
                MockCa ca = new MockCa()) {
            for (Object identity : identities()) {
                SSLContext server = mix.call("server", file(identity));
                assertThat(Handshake.between(PlainJsse.context(null, ROOT), server)
                                .serverName())
                        .isIn("ec", "rsa");
            }

            SSLContext development = mix.call("development", directory.resolve("dev"));
            assertThat(Handshake.between(development, development).serverName()).isEqualTo("localhost");

            ca.on(
                    "renewal",
                    MockCa.window(Instant.now().plusSeconds(9000), Instant.now().plusSeconds(9900), null));
            SSLContext ordered = mix.call("acme", ca.directory(), MockCa.ROOT.chainPem(), directory.resolve("acme"));
            assertThat(Handshake.between(
                                    PlainJsse.context(null, MockCa.ROOT).createSSLEngine(SHOP, 443),
                                    ordered.createSSLEngine())
                            .serverName())
                    .isEqualTo(SHOP);
            assertThat(ca.requests("renewal")).isNotEmpty();
        }
    }

    @Test
    void aMixThatCannotWorkIsNamedWithItsVersions() throws Exception {
        try (Mix mix = new Mix(TOO_OLD);
                MockCa ca = new MockCa()) {
            assertThat(List.of(
                            catchThrowable(
                                    () -> mix.call("server", file(identities().get(0)))),
                            catchThrowable(() -> mix.call("development", directory.resolve("dev"))),
                            catchThrowable(() -> mix.call(
                                    "acme", ca.directory(), MockCa.ROOT.chainPem(), directory.resolve("acme")))))
                    .allSatisfy(failure -> assertThat(failure.getMessage())
                            .contains(TOO_OLD, "one version", "bc-jdk18on-bom")
                            .containsPattern("bcpkix-jdk18on-1\\.\\d+")
                            .doesNotContain("Add org.bouncycastle"));
            assertThat(ca.requests("new-order")).isEmpty();
        }
    }

    private static List<Object> identities() {
        var des = PKCSObjectIdentifiers.pbeWithSHAAnd2_KeyTripleDES_CBC;
        return List.of(
                EC.chainPem() + TestFiles.pem("EC PRIVATE KEY", sec1(EC)),
                EC.chainPem() + TestFiles.pem("EC PRIVATE KEY", sec1(EC, ECNamedCurveTable.getByName("secp256r1"))),
                RSA.chainPem() + TestFiles.pem("RSA PRIVATE KEY", pkcs1(RSA)),
                RSA.chainPem() + traditional("BF-CBC"),
                EC.chainPem() + encryptedPem(EC, SECRET),
                EC.chainPem() + TestFiles.pem("ENCRYPTED PRIVATE KEY", encrypted(EC, encryptor(des, SECRET))),
                marked(EC, KeyPurposeId.id_kp_serverAuth, null) + Samples.pem(ISSUING) + EC.keyPem(),
                pkcs12(SECRET, des, AES, new BcPKCS12MacCalculatorBuilder(), EC, ISSUING));
    }

    /** The tests' class path with another bcprov. */
    private static final class Mix extends URLClassLoader {

        Mix(String bcprov) throws IOException {
            super(classPath(bcprov), getPlatformClassLoader());
        }

        private static URL[] classPath(String bcprov) throws IOException {
            Path older = Path.of("target", "older-bouncy-castle", bcprov);
            assertThat(older).exists();
            List<URL> urls = new ArrayList<>(List.of(older.toUri().toURL()));
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                if (!entry.contains("bcprov-")) {
                    urls.add(Path.of(entry).toUri().toURL());
                }
            }
            return urls.toArray(URL[]::new);
        }

        SSLContext call(String name, Object... arguments) throws Throwable {
            Method method = Stream.of(loadClass(Application.class.getName()).getMethods())
                    .filter(candidate -> candidate.getName().equals(name))
                    .findFirst()
                    .orElseThrow();
            try {
                return (SSLContext) method.invoke(null, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        }
    }

    /** Runs inside the mix. */
    public static final class Application {

        public static SSLContext server(Path identity) {
            return TestFiles.parameters(TestFiles.store(identity, SECRET), null).createServerSSLContext();
        }

        public static SSLContext development(Path folder) {
            SSLContextParameters parameters = new SSLContextParameters();
            parameters.setDevCertificates(new DevCertificatesParameters());
            parameters.getDevCertificates().setEnabled(true);
            parameters.getDevCertificates().setDirectory(folder.toString());
            return parameters.createSSLContext();
        }

        /** Orders a certificate and waits until the CA has been asked when to renew it. */
        public static SSLContext acme(String directory, String trust, Path storage) {
            AcmeParameters acme = new AcmeParameters();
            acme.setDomains(List.of(SHOP));
            acme.setDirectory(directory);
            acme.setTrust(trust);
            acme.setStorage(storage.toString());
            SSLContextParameters parameters = new SSLContextParameters();
            parameters.setAcme(acme);
            try (DefaultTlsContext context = DefaultTlsContext.load(SettingsReader.context(parameters, Setting.JAVA))
                    .startPolling()) {
                context.acme().start(Duration.ZERO);
                await().atMost(Duration.ofSeconds(60))
                        .until(() -> context.acme().status().error() != null || renewsWithinADay(context));
                assertThat(context.acme().status().error()).isNull();
                return context.server().sslContext();
            }
        }

        private static boolean renewsWithinADay(DefaultTlsContext context) {
            Duration left =
                    Duration.between(Instant.now(), context.acme().status().nextAttempt());
            return left.toHours() >= 2 && left.toDays() == 0;
        }
    }
}
