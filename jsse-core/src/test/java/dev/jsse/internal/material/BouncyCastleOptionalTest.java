package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.NO_CIPHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.der;
import static dev.jsse.internal.material.Samples.encryptedPem;
import static dev.jsse.internal.material.Samples.marked;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.pkcs1;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.pkcs7;
import static dev.jsse.internal.material.Samples.saved;
import static dev.jsse.internal.material.Samples.sec1;
import static dev.jsse.internal.material.Samples.traditional;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.KeyStoreParameters;
import dev.jsse.testing.TestFiles;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.security.Provider;
import java.security.Security;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the library in a class loader of its own, which notes each request for Bouncy Castle. */
class BouncyCastleOptionalTest extends Loading {

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ordinaryFilesDoNotLoadBouncyCastle(boolean present) throws Exception {
        try (Isolated library = new Isolated(present)) {
            for (Object identity : List.of(
                    Samples.store("JKS", SECRET, EC),
                    Samples.store("PKCS12", SECRET, RSA),
                    pkcs12(SECRET, EC, ISSUING),
                    EC.chainPem() + EC.keyPem(),
                    RSA.keyPem() + RSA.chainPem())) {
                assertThat(library.load("Key", identity, SECRET)).isEqualTo("loaded");
            }
            for (Object trust : List.of(
                    saved(TestFiles.trustStore("PKCS12", ROOT), SECRET),
                    saved(TestFiles.trustStore("JKS", ROOT), SECRET),
                    pem(ROOT),
                    der(ROOT),
                    pkcs7(ROOT))) {
                assertThat(library.load("Trust", trust, SECRET)).isEqualTo("loaded");
            }
            assertThat(library.requests).isEmpty();

            String outcome = library.load("Key", RSA.chainPem() + TestFiles.pem("RSA PRIVATE KEY", pkcs1(RSA)), null);
            assertThat(outcome.equals("loaded")).isEqualTo(present);
            assertThat(library.requests).isNotEmpty();
            assertThat(Security.getProvider("BC")).isNull();
        }
    }

    @Test
    void withoutBouncyCastleTheErrorNamesTheDependency() throws Exception {
        try (Isolated library = new Isolated(false)) {
            assertThat(List.of(
                            library.load("Key", EC.chainPem() + TestFiles.pem("EC PRIVATE KEY", sec1(EC)), null),
                            library.load("Key", EC.chainPem() + encryptedPem(EC, SECRET), SECRET),
                            library.load("Key", RSA.chainPem() + traditional("AES-128-CBC"), SECRET),
                            library.load("Key", pkcs12("", NO_CIPHER, NO_CIPHER, null, EC), null),
                            library.load("Trust", pkcs12(SECRET, null, ROOT), SECRET),
                            library.load("Trust", marked(ROOT, KeyPurposeId.id_kp_serverAuth, null), null)))
                    .allSatisfy(outcome -> assertThat(outcome)
                            .contains("TlsConfigurationException", "needs Bouncy Castle", "bcpkix-jdk18on"));
            assertThat(library.load("Key", pkcs12(SECRET, EC), SECRET + "\n"))
                    .contains("keyStore.password", "trailing newline");
        }
    }

    @Test
    void theFipsJarsAreNamedAsTheReason() throws Exception {
        try (Isolated library = new Isolated(false)) {
            file("fips/org/bouncycastle/crypto/fips/FipsStatus.class", "");
            library.add(directory.resolve("fips").toUri().toURL());
            assertThat(library.load("Key", EC.chainPem() + EC.keyPem(), null)).isEqualTo("loaded");
            assertThat(library.load("Key", EC.chainPem() + TestFiles.pem("EC PRIVATE KEY", sec1(EC)), null))
                    .contains("FIPS jars", "plain PKCS#8")
                    .doesNotContain("bcpkix-jdk18on");
        }
    }

    @Test
    void aStoreWhoseAlgorithmNoProviderHasIsNotCalledDamaged() throws Exception {
        byte[] store = Samples.store("PKCS12", SECRET, EC);
        Provider ciphers = Security.getProvider("SunJCE");
        int position = List.of(Security.getProviders()).indexOf(ciphers) + 1;
        try (Isolated library = new Isolated(false)) {
            assertThat(library.load("Key", store, SECRET)).isEqualTo("loaded");
            Security.removeProvider(ciphers.getName());
            assertThat(library.load("Key", store, SECRET))
                    .contains("none of the JVM's providers")
                    .doesNotContain("damaged");
        } finally {
            Security.insertProviderAt(ciphers, position);
        }
    }

    private final class Isolated extends URLClassLoader {

        final List<String> requests = new ArrayList<>();
        private final boolean present;

        Isolated(boolean present) {
            super(
                    new URL[] {
                        Stores.class.getProtectionDomain().getCodeSource().getLocation()
                    },
                    getPlatformClassLoader());
            this.present = present;
        }

        void add(URL classes) {
            addURL(classes);
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (name.startsWith("org.bouncycastle.")) {
                requests.add(name);
                if (present) {
                    return Samples.class.getClassLoader().loadClass(name);
                }
            }
            return super.findClass(name);
        }

        /** Creates the "Key" or "Trust" managers; gives "loaded" or the exception. */
        String load(String role, Object content, String password) throws ReflectiveOperationException {
            Class<?> storeType = loadClass(KeyStoreParameters.class.getName());
            Object store = storeType.getConstructor().newInstance();
            storeType
                    .getMethod("setResource", String.class)
                    .invoke(store, file(content).toString());
            storeType.getMethod("setPassword", String.class).invoke(store, password);
            Class<?> managersType = loadClass("dev.jsse." + role + "ManagersParameters");
            Object managers = managersType.getConstructor().newInstance();
            managersType.getMethod("setKeyStore", storeType).invoke(managers, store);
            try {
                managersType.getMethod("create" + role + "Managers").invoke(managers);
                return "loaded";
            } catch (InvocationTargetException e) {
                return e.getCause().toString();
            }
        }
    }
}
