package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.encryptedPem;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.saved;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.SSLContextParameters;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.Certificate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AliasesTest extends Loading {

    @Test
    void identitiesComeInTheOrderOfStoresThenAliases() {
        TestCertificate[] unordered = Stream.of("zulu", "alpha", "mike", "bravo")
                .map(ISSUING::localhost)
                .toArray(TestCertificate[]::new);
        SSLContextParameters parameters = keys(store(Samples.store("JKS", SECRET, unordered), SECRET));
        parameters.getKeyManagers().getKeyStores().add(store(RSA.keyPem() + EC.keyPem() + pem(EC, RSA, ISSUING), null));

        assertThat(Stores.identities(
                        SettingsReader.keys(parameters.getKeyManagers()), new ResourceSnapshot(), warnings::add))
                .map(identity -> identity.alias() + "=" + TestFiles.commonName(identity.leaf()))
                .containsExactly("alpha=alpha", "bravo=bravo", "mike=mike", "zulu=zulu", "key=rsa", "key-2=ec");
        assertThat(warnings).isEmpty();
    }

    @Test
    void onlyTheNamedKeyHasToOpenInWhicheverStoreItIs() throws KeyStoreException {
        KeyStore second = TestFiles.keyStore("JKS", "unknown", ISSUING.localhost("locked"));
        second.setKeyEntry(
                "wanted",
                EC.keys().getPrivate(),
                SECRET.toCharArray(),
                EC.chain().toArray(new Certificate[0]));
        SSLContextParameters parameters = keys(pair(RSA.chainPem(), encryptedPem(RSA, "unknown"), null));
        parameters.getKeyManagers().getKeyStores().add(store(saved(second, SECRET), SECRET));

        parameters.setCertAlias("WANTED");
        assertThat(served(parameters)).startsWith("ec");
        parameters.setCertAlias("locked");
        assertRefused(parameters::createServerSSLContext).contains("keyPassword", "'locked'");
        parameters.setCertAlias("wantde");
        assertRefused(parameters::createServerSSLContext)
                .contains("certAlias", "[key, locked, wanted]", "nearest is 'wanted'");
    }

    @Test
    void anAliasInTwoStoresMeansTheFirstAndIsWarnedOf() {
        SSLContextParameters parameters = keys(TestFiles.inline(RSA));
        parameters.getKeyManagers().getKeyStores().add(TestFiles.inline(EC));
        parameters.setCertAlias("key");

        assertThat(served(parameters)).startsWith("rsa");
        assertThat(warnings).singleElement().asString().contains("Several keys have the alias 'key'");
    }
}
