package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.AES;
import static dev.jsse.internal.material.Samples.BC;
import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.NO_CIPHER;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.der;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.pkcs1;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.pkcs7;
import static dev.jsse.internal.material.Samples.saved;
import static dev.jsse.internal.material.Samples.sec1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.jsse.KeyStoreParameters;
import dev.jsse.internal.settings.KeySettings;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Security;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.crypto.spec.SecretKeySpec;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PBMAC1Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;
import org.bouncycastle.pkcs.PKCS12MacCalculatorBuilder;
import org.bouncycastle.pkcs.bc.BcPKCS12MacCalculatorBuilder;
import org.bouncycastle.pkcs.bc.BcPKCS12PBMac1CalculatorBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StoreFormatsTest extends Loading {

    /** Each is good for one file only. */
    private static PKCS12MacCalculatorBuilder mac() {
        return new BcPKCS12MacCalculatorBuilder();
    }

    static Stream<Arguments> stores() throws IOException {
        ASN1ObjectIdentifier des = PKCSObjectIdentifiers.pbeWithSHAAnd3_KeyTripleDES_CBC;
        ASN1ObjectIdentifier rc2 = PKCSObjectIdentifiers.pbeWithSHAAnd40BitRC2_CBC;
        ASN1ObjectIdentifier twoKeyDes = PKCSObjectIdentifiers.pbeWithSHAAnd2_KeyTripleDES_CBC;
        AlgorithmIdentifier hmac = new AlgorithmIdentifier(PKCSObjectIdentifiers.id_hmacWithSHA256);
        PKCS12MacCalculatorBuilder pbmac1 = new BcPKCS12PBMac1CalculatorBuilder(new PBMAC1Params(
                new AlgorithmIdentifier(PKCSObjectIdentifiers.id_PBKDF2, new PBKDF2Params(new byte[16], 100, 32, hmac)),
                hmac));
        PKCS12MacCalculatorBuilder ripemd = new BcPKCS12MacCalculatorBuilder(
                new RIPEMD160Digest(), new AlgorithmIdentifier(new ASN1ObjectIdentifier("1.3.36.3.2.1")));
        return Stream.of(
                argumentSet("JKS", Samples.store("JKS", SECRET, EC), SECRET),
                argumentSet("JCEKS", Samples.store("JCEKS", SECRET, EC), SECRET),
                argumentSet("the JDK's PKCS#12", Samples.store("PKCS12", SECRET, EC), SECRET),
                argumentSet("AES", pkcs12(SECRET, EC, ISSUING), SECRET),
                argumentSet("old ciphers", pkcs12(SECRET, des, rc2, mac(), EC, ISSUING), SECRET),
                argumentSet(
                        "a key cipher that the JDK lacks", pkcs12(SECRET, twoKeyDes, AES, mac(), EC, ISSUING), SECRET),
                argumentSet("a plain key", pkcs12(SECRET, null, AES, mac(), EC, ISSUING), SECRET),
                argumentSet("no protection", pkcs12("", NO_CIPHER, NO_CIPHER, null, EC, ISSUING), null),
                argumentSet("no MAC", pkcs12(SECRET, AES, AES, null, EC, ISSUING), SECRET),
                argumentSet("PBMAC1", pkcs12(SECRET, AES, AES, pbmac1, EC, ISSUING), SECRET),
                argumentSet("RIPEMD", pkcs12(SECRET, AES, AES, ripemd, EC, ISSUING), SECRET),
                argumentSet("an empty password, set", Samples.store("PKCS12", "", EC), ""),
                argumentSet("an empty password, unset", pkcs12("", des, rc2, mac(), EC, ISSUING), null),
                argumentSet("accents", pkcs12("mötdepässe", EC, ISSUING), "mötdepässe"),
                argumentSet("Chinese and old ciphers", pkcs12("密码", des, rc2, mac(), EC, ISSUING), "密码"));
    }

    @ParameterizedTest
    @MethodSource("stores")
    void aStoreServesAndBecomesAWritableJdkStore(byte[] bytes, String password) throws GeneralSecurityException {
        assertThat(served(store(bytes, password))).containsExactly("ec", "issuing");
        assertThat(warnings).isEmpty();

        KeyStore created = store(bytes, password).createKeyStore();
        String alias = created.aliases().nextElement();
        assertThat(created.getKey(
                        alias, Objects.requireNonNullElse(password, "").toCharArray()))
                .isEqualTo(EC.keys().getPrivate());
        assertThat(names(List.of(created.getCertificateChain(alias)))).containsExactly("ec", "issuing");
        created.setCertificateEntry("added", ROOT.certificate());
        assertTrustsRoot(store(saved(created, "new"), "new"));
    }

    @Test
    void pemBecomesAJdkStoreOfTheDeclaredType() throws GeneralSecurityException {
        KeyStoreParameters identity = pair(EC.chainPem(), EC.keyPem(), SECRET);
        identity.setType("JKS");
        KeyStore keys = identity.createKeyStore();
        KeyStore trust = store(pem(ROOT, OTHER), null).createKeyStore();

        assertThat(keys.getType()).isEqualTo("JKS");
        assertThat(Collections.list(keys.aliases())).containsExactly("key");
        assertThat(served(store(saved(keys, SECRET), SECRET))).containsExactly("ec", "issuing");
        assertThat(trust.size()).isEqualTo(2);
        assertTrustsRoot(store(saved(trust, SECRET), SECRET));
        assertThat(new KeyStoreParameters().createKeyStore().size()).isZero();
    }

    @Test
    void aCreatedStoreKeepsSecretKeysAndKeyPasswords() throws GeneralSecurityException {
        KeyStore original = TestFiles.keyStore("PKCS12", "own", EC);
        original.setKeyEntry("aes", new SecretKeySpec(new byte[16], "AES"), SECRET.toCharArray(), null);
        KeyStoreParameters store = store(saved(original, SECRET), SECRET);

        assertThat(store.createKeyStore().getKey("aes", SECRET.toCharArray()).getEncoded())
                .isEqualTo(new byte[16]);
        assertThat(store.createKeyStore().getKey("ec", "own".toCharArray()))
                .isEqualTo(EC.keys().getPrivate());
        assertThat(served(keys(store, "own"))).startsWith("ec");
    }

    @Test
    void trustStoresOfEveryKind() {
        assertTrustsRoot(store(saved(TestFiles.trustStore("PKCS12", OTHER, ROOT), SECRET), SECRET));
        assertTrustsRoot(store(saved(TestFiles.trustStore("JKS", ROOT), SECRET), null));
        assertTrustsRoot(store(pkcs12(SECRET, null, OTHER, ROOT), SECRET));
        assertTrustsRoot(store(pkcs12(SECRET, null, null, mac(), null, ROOT), null));
        assertTrustsRoot(store(pkcs12(SECRET, OTHER.localhost("client"), ROOT), SECRET));
        assertThat(warnings).isEmpty();
    }

    @Test
    void oneBeanMayServeForKeysAndTrust() {
        KeyStoreParameters both = pair(pem(EC, ISSUING, ROOT), EC.keyPem(), null);

        assertTrustsRoot(both);
        assertThat(warnings).singleElement().asString().contains("privateKey", "no use");
    }

    @Test
    void aKeyEntryDoesNotMakeItsIssuerTrusted() throws SSLException {
        try (CapturedLog log = new CapturedLog()) {
            SSLContext client = TestFiles.parameters(null, store(Samples.store("PKCS12", SECRET, EC), SECRET))
                    .createClientSSLContext();

            assertThat(Handshake.between(client, PlainJsse.context(EC)).serverName())
                    .isEqualTo("ec");
            assertThatThrownBy(() -> Handshake.between(client, PlainJsse.context(RSA)))
                    .isInstanceOf(SSLException.class);
            assertThat(log.warnings()).singleElement().asString().contains("not their issuers", "CN=issuing");
        }
    }

    @Test
    void aStoreMayHoldOnlyTheKeyOrOnlyTheCertificate() {
        assertThat(served(pair(pkcs12(SECRET, null, ISSUING, EC), EC.keyPem(), SECRET)))
                .containsExactly("ec", "issuing");
        TestCertificate renewed =
                ISSUING.issue("renewed").names("localhost").keys(EC.keys()).build();
        assertThat(served(pair(pem(renewed), Samples.store("JKS", SECRET, EC), SECRET)))
                .containsExactly("renewed", "issuing");
        assertThat(warnings).singleElement().asString().contains("keyStore.privateKey", "not sent", "CN=ec");
    }

    @ParameterizedTest
    @CsvSource({"JKS, PKCS12,", "PKCS12, jks,", "JCEKS, JKS,", "JKS, PKCS12, SUN", "PKCS12, , SUN"})
    void contentOverrulesAStandardType(String real, String declared, String provider) {
        KeyStoreParameters store = store(Samples.store(real, SECRET, EC), SECRET);
        store.setType(declared);
        store.setProvider(provider);

        assertThat(served(store)).startsWith("ec");
    }

    @Test
    void typeAndProviderGoToTheJca() throws Exception {
        KeyStore foreign = KeyStore.getInstance("BKS", BC);
        foreign.load(null, null);
        foreign.setCertificateEntry("root", ROOT.certificate());
        KeyStoreParameters store = store(saved(foreign, SECRET), SECRET);
        assertRefused(store::createKeyStore).contains("BKS or UBER", "type");
        store.setType("BKS");
        assertRefused(store::createKeyStore).contains("keyStore.type", "no KeyStore named 'BKS'");
        store.setProvider("BC");
        assertRefused(store::createKeyStore).contains("keyStore.provider", "No provider named 'BC'");

        Security.addProvider(BC);
        try {
            assertThat(store.createKeyStore().getProvider()).isSameAs(BC);
            assertTrustsRoot(store);
            store.setPassword("another");
            assertRefused(store::createKeyStore).contains("keyStore.password", "does not open");
        } finally {
            Security.removeProvider(BC.getName());
        }
    }

    @Test
    void aTypeOrProviderThatCannotApplyIsNotIgnoredForPem() {
        KeyStoreParameters store = pair(EC.chainPem(), EC.keyPem(), null);
        store.setType("PCKS12");
        assertRefused(store).contains("keyStore.type", "PCKS12");
        store.setType(null);
        store.setProvider("SUN");
        assertRefused(store).contains("keyStore.provider", "is not a key store");
    }

    @Test
    void keysFromAnotherProviderAtTheHeadOfTheListAreAccepted() {
        List<KeyStoreParameters> stores = List.of(
                pair(RSA.chainPem(), pkcs1(RSA), null),
                pair(pkcs7(ISSUING, EC), sec1(EC), null),
                pair(der(ISSUING, EC), EC.keyPem(), null),
                store(Samples.store("PKCS12", SECRET, EC), SECRET));
        Security.insertProviderAt(BC, 1);
        try {
            for (KeyStoreParameters store : stores) {
                KeySettings settings = SettingsReader.keys(keys(store).getKeyManagers());
                Identity identity = Stores.identities(settings, new ResourceSnapshot(), warnings::add)
                        .get(0);
                assertThat(identity.key().getClass().getName()).startsWith("org.bouncycastle");
                assertThat(names(identity.chain())).hasSize(2).endsWith("issuing");
            }
        } finally {
            Security.removeProvider(BC.getName());
        }
    }
}
