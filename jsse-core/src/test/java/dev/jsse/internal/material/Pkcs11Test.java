package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.KeyStoreParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.TlsContext;
import dev.jsse.testing.ForkedJvm;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.Provider;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Needs Debian's softhsm2. SoftHSM is configured by a variable, so the token is used from a second JVM. */
@Tag("debian")
class Pkcs11Test extends Loading {

    private static final Path LIBRARY = Path.of("/usr/lib/softhsm/libsofthsm2.so");

    @Test
    void keysThatCannotLeaveTheTokenServe() throws Exception {
        assertThat(LIBRARY).as("SoftHSM 2, from the package softhsm2").exists();
        file("softhsm.conf", "directories.tokendir = " + Files.createDirectory(directory.resolve("tokens")));
        Path configuration = file("""
                name = Test
                library = %s
                slotListIndex = 0
                attributes(*, CKO_PRIVATE_KEY, *) = {
                  CKA_SENSITIVE = true
                  CKA_EXTRACTABLE = false
                }
                """.formatted(LIBRARY));

        run(new ProcessBuilder(
                "softhsm2-util", "--init-token", "--free", "--label", "test", "--pin", SECRET, "--so-pin", "officer"));
        assertThat(run(ForkedJvm.builder(List.of(), OnToken.class, configuration.toString())))
                .contains("All served");
    }

    private String run(ProcessBuilder builder) throws IOException, InterruptedException {
        builder.environment()
                .put("SOFTHSM2_CONF", directory.resolve("softhsm.conf").toString());
        return ForkedJvm.run(builder).assertSucceeded();
    }

    static final class OnToken extends Loading {

        public static void main(String[] arguments) throws Exception {
            Provider provider = Security.getProvider("SunPKCS11").configure(arguments[0]);
            Security.addProvider(provider);
            KeyStoreParameters store = new KeyStoreParameters();
            store.setType("PKCS11");
            store.setProvider(provider.getName());
            // The refusals come first, since a token that is logged in asks for no PIN.
            assertRefused(store).contains("keyStore.password", "PIN");
            store.setPassword("mistaken");
            assertRefused(store).contains("keyStore.password", "PIN").doesNotContain("mistaken");

            store.setPassword(SECRET);
            KeyStore token = store.createKeyStore();
            TestCertificate crossed = new TestCertificate(
                    OTHER.keys(), ISSUING.localhost("crossed").certificate(), ISSUING);
            for (TestCertificate identity : List.of(EC, RSA, crossed)) {
                String alias = TestFiles.commonName(identity.certificate());
                token.setKeyEntry(
                        alias,
                        identity.keys().getPrivate(),
                        null,
                        identity.chain().toArray(new X509Certificate[0]));
                assertThat(token.getKey(alias, null).getEncoded()).isNull();
            }

            SSLContextParameters parameters = keys(store);
            for (String alias : List.of("ec", "rsa")) {
                parameters.setCertAlias(alias);
                assertThat(new OnToken().served(parameters)).containsExactly(alias, "issuing");
            }
            parameters.setCertAlias("crossed");
            assertRefused(parameters::createServerSSLContext).contains("'crossed'", "does not match");
            parameters.setCertAlias("ec");
            reloadsKeysFromTheToken(parameters, Path.of(arguments[0]));
            System.out.println("All served");
        }

        private static void reloadsKeysFromTheToken(SSLContextParameters parameters, Path configuration)
                throws Exception {
            TestCertificate next = ISSUING.localhost("next");
            SSLContext client = PlainJsse.context(null, Samples.ROOT);
            try (TlsContext tls = parameters.open()) {
                assertThat(tls.reload()).isFalse();
                replace(next, configuration);
                assertThat(tls.reload()).isTrue();
                assertThat(Handshake.between(client, tls.server().sslContext()).serverName())
                        .isEqualTo("next");

                // The certificate stays as it is, but the key in use is gone from the token.
                KeyStore token = parameters.getKeyManagers().getKeyStore().createKeyStore();
                token.deleteEntry("ec");
                token.setKeyEntry(
                        "ec", next.keys().getPrivate(), null, next.chain().toArray(new X509Certificate[0]));
                assertThat(tls.reload()).isTrue();
                assertThat(Handshake.between(
                                        PlainJsse.context(null, Samples.ROOT),
                                        tls.server().sslContext())
                                .serverName())
                        .isEqualTo("next");
                assertThat(tls.reload()).isFalse();
            }
        }

        /** From another process, as an operator would. */
        private static void replace(TestCertificate identity, Path configuration) throws Exception {
            List<String> command = new ArrayList<>(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                    "-srckeystore",
                    TestFiles.writeKeys(configuration.resolveSibling("next.p12"), identity)
                            .toString(),
                    "-addprovider",
                    "SunPKCS11",
                    "-providerarg",
                    configuration.toString()));
            command.addAll(List.of(("-importkeystore -noprompt -srcalias next -destalias ec -destkeystore NONE"
                            + " -deststoretype PKCS11 -srcstorepass " + TestFiles.PASSWORD + " -deststorepass "
                            + SECRET)
                    .split(" ")));
            assertThat(new ProcessBuilder(command).inheritIO().start().waitFor())
                    .isZero();
        }
    }
}
