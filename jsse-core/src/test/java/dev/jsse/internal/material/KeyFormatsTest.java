package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.AES;
import static dev.jsse.internal.material.Samples.BC;
import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.encoded;
import static dev.jsse.internal.material.Samples.encrypted;
import static dev.jsse.internal.material.Samples.encryptedPem;
import static dev.jsse.internal.material.Samples.encryptor;
import static dev.jsse.internal.material.Samples.pkcs1;
import static dev.jsse.internal.material.Samples.pkcs8;
import static dev.jsse.internal.material.Samples.sec1;
import static dev.jsse.internal.material.Samples.traditional;
import static dev.jsse.internal.material.Samples.utf8;
import static dev.jsse.internal.material.Samples.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.security.spec.RSAPublicKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.PBEParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.PBEParameter;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.crypto.util.PBKDF2Config;
import org.bouncycastle.crypto.util.PBKDFConfig;
import org.bouncycastle.crypto.util.ScryptConfig;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyFormatsTest extends Loading {

    private static final byte[] SALT = utf8("saltsalt");

    static Stream<Arguments> algorithms() {
        PSSParameterSpec restricted = new PSSParameterSpec("SHA-384", "MGF1", MGF1ParameterSpec.SHA384, 48, 1);
        return Stream.of(
                argumentSet("RSA", RSA),
                argumentSet("PSS", withKey("RSASSA-PSS", new RSAKeyGenParameterSpec(2048, RSAKeyGenParameterSpec.F4))),
                argumentSet(
                        "PSS with SHA-384 only",
                        withKey("RSASSA-PSS", new RSAKeyGenParameterSpec(2048, RSAKeyGenParameterSpec.F4, restricted))),
                argumentSet("P-256", EC),
                argumentSet("P-384", withKey("EC", new ECGenParameterSpec("secp384r1"))),
                argumentSet("P-521", withKey("EC", new ECGenParameterSpec("secp521r1"))),
                argumentSet("Ed25519", withKey("EdDSA", NamedParameterSpec.ED25519)),
                argumentSet("Ed448", withKey("EdDSA", NamedParameterSpec.ED448)));
    }

    @ParameterizedTest
    @MethodSource("algorithms")
    void everyAlgorithmLoadsInEveryForm(TestCertificate identity) {
        List<Object> forms = new ArrayList<>(List.of(
                identity.keyPem(),
                encoded(pkcs8(identity)),
                encryptedPem(identity, SECRET),
                encrypted(identity, encryptor(AES, SECRET))));
        String algorithm = identity.keys().getPublic().getAlgorithm();
        if (algorithm.startsWith("RSA")) {
            forms.addAll(List.of(pkcs1(identity), TestFiles.pem("RSA PRIVATE KEY", pkcs1(identity))));
        } else if (algorithm.equals("EC")) {
            String curve = TestFiles.pem(
                    "EC PARAMETERS",
                    encoded(pkcs8(identity)
                            .getPrivateKeyAlgorithm()
                            .getParameters()
                            .toASN1Primitive()));
            forms.addAll(List.of(sec1(identity), curve + TestFiles.pem("EC PRIVATE KEY", sec1(identity))));
        }
        for (Object key : forms) {
            assertThat(served(pair(identity.chainPem(), key, SECRET))).isEqualTo(names(identity.chain()));
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void explicitCurveParametersAreRecognised() throws IOException {
        ASN1Encodable explicit = ECNamedCurveTable.getByName("secp256r1");
        PrivateKeyInfo wrapped = new PrivateKeyInfo(
                new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, explicit),
                ECPrivateKey.getInstance(sec1(EC, null)));

        assertServesEc(sec1(EC, explicit));
        assertServesEc(encoded(wrapped));
        assertRefused(pair(EC.chainPem(), sec1(EC, ECNamedCurveTable.getByName("secp256k1")), null))
                .contains("curve", "P-256");
    }

    @Test
    void anRsaKeyMayHaveThreePrimes() throws GeneralSecurityException {
        List<BigInteger> primes = Stream.generate(() -> BigInteger.probablePrime(704, new SecureRandom()))
                .filter(prime -> !prime.mod(RSAKeyGenParameterSpec.F4).equals(BigInteger.ONE))
                .limit(3)
                .toList();
        BigInteger n = primes.stream().reduce(BigInteger.ONE, BigInteger::multiply);
        BigInteger e = RSAKeyGenParameterSpec.F4;
        BigInteger d = e.modInverse(
                primes.stream().map(p -> p.subtract(BigInteger.ONE)).reduce(BigInteger.ONE, BigInteger::multiply));
        BigInteger p = primes.get(0);
        BigInteger q = primes.get(1);
        BigInteger r = primes.get(2);
        UnaryOperator<BigInteger> exponent = prime -> d.mod(prime.subtract(BigInteger.ONE));
        List<ASN1Encodable> fields = new ArrayList<>(List.of(
                integers(BigInteger.ONE, n, e, d, p, q, exponent.apply(p), exponent.apply(q), q.modInverse(p))));
        fields.add(new DERSequence(
                new DERSequence(integers(r, exponent.apply(r), p.multiply(q).modInverse(r)))));
        PublicKey publicKey = KeyFactory.getInstance("RSA").generatePublic(new RSAPublicKeySpec(n, e));
        TestCertificate identity = ISSUING.issue("three")
                .names("localhost")
                .keys(new KeyPair(publicKey, null))
                .build();

        assertThat(served(pair(
                        identity.chainPem(), encoded(new DERSequence(fields.toArray(new ASN1Encodable[0]))), null)))
                .containsExactly("three", "issuing");
    }

    @ParameterizedTest
    @CsvSource({
        "2.16.840.1.101.3.4.1.2, AES/CBC/PKCS5Padding, 128, 16",
        "2.16.840.1.101.3.4.1.21, AES/ECB/PKCS5Padding, 192, 0",
        "2.16.840.1.101.3.4.1.43, AES/OFB/NoPadding, 256, 16",
        "2.16.840.1.101.3.4.1.24, AES/CFB/NoPadding, 192, 16",
        "2.16.840.1.101.3.4.1.48, AES/KWP/NoPadding, 256, 0",
        "1.2.410.200046.1.1.12, ARIA/CBC/PKCS5Padding, 256, 16",
        "1.2.410.200046.1.1.5, ARIA/CTR/NoPadding, 128, 16",
        "1.2.392.200011.61.1.1.1.3, Camellia/CBC/PKCS5Padding, 192, 16",
        "0.3.4401.5.3.1.9.44, Camellia/CFB/NoPadding, 256, 16",
        "1.2.156.10197.1.104.2, SM4/CBC/PKCS5Padding, 128, 16",
        "1.2.410.200004.1.4, SEED/CBC/PKCS5Padding, 128, 16",
        "1.2.840.113549.3.7, DESede/CBC/PKCS5Padding, 192, 8",
        "1.3.14.3.2.7, DES/CBC/PKCS5Padding, 64, 8",
        "1.3.6.1.4.1.3029.1.2, Blowfish/CBC/PKCS5Padding, 128, 8",
        "1.2.840.113533.7.66.10, CAST5/CBC/PKCS5Padding, 128, 8",
        "1.2.840.113549.3.2, RC2/CBC/PKCS5Padding, 40, 8",
        "1.2.840.113549.3.4, RC4, 128, 0"
    })
    void pbes2Ciphers(String id, String transformation, int bits, int ivLength) throws GeneralSecurityException {
        byte[] key = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1")
                .generateSecret(new PBEKeySpec(SECRET.toCharArray(), SALT, 10, bits))
                .getEncoded();
        byte[] iv = Arrays.copyOf(utf8("an initial value"), ivLength);
        String family = transformation.split("/")[0];
        Cipher cipher =
                family.equals("AES") ? Cipher.getInstance(transformation) : Cipher.getInstance(transformation, BC);
        cipher.init(
                Cipher.ENCRYPT_MODE, new SecretKeySpec(key, family), ivLength == 0 ? null : new IvParameterSpec(iv));
        AlgorithmIdentifier scheme = pbes2(
                new AlgorithmIdentifier(PKCSObjectIdentifiers.id_PBKDF2, new PBKDF2Params(SALT, 10, bits / 8)),
                new AlgorithmIdentifier(new ASN1ObjectIdentifier(id), new DEROctetString(iv)));

        assertOnlyItsPasswordOpens(
                EC, encoded(new EncryptedPrivateKeyInfo(scheme, cipher.doFinal(encoded(pkcs8(EC))))));
    }

    static Stream<PBKDFConfig> derivations() {
        return Stream.concat(
                Stream.of(new ScryptConfig.Builder(1024, 8, 1).build()),
                Stream.of(PBKDF2Config.PRF_SHA256, PBKDF2Config.PRF_SHA512, PBKDF2Config.PRF_SHA3_256)
                        .map(prf -> new PBKDF2Config.Builder().withPRF(prf).build()));
    }

    @ParameterizedTest
    @MethodSource("derivations")
    void pbes2Derivations(PBKDFConfig derivation) throws Exception {
        assertOnlyItsPasswordOpens(
                EC,
                encrypted(
                        EC,
                        new JcePKCSPBEOutputEncryptorBuilder(derivation, AES)
                                .setProvider(BC)
                                .build(SECRET.toCharArray())));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"5.1", "5.3", "5.6", "5.10", "5.11", "12.1.1", "12.1.2", "12.1.3", "12.1.4", "12.1.5", "12.1.6"})
    void schemesOfPkcs5Version1AndPkcs12(String branch) throws GeneralSecurityException {
        String id = "1.2.840.113549.1." + branch;
        Cipher cipher = Cipher.getInstance(id, BC);
        cipher.init(
                Cipher.ENCRYPT_MODE,
                SecretKeyFactory.getInstance(id, BC).generateSecret(new PBEKeySpec(SECRET.toCharArray())),
                new PBEParameterSpec(SALT, 10));
        AlgorithmIdentifier scheme = new AlgorithmIdentifier(new ASN1ObjectIdentifier(id), new PBEParameter(SALT, 10));

        assertOnlyItsPasswordOpens(
                EC, encoded(new EncryptedPrivateKeyInfo(scheme, cipher.doFinal(encoded(pkcs8(EC))))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "AES-128-CBC",
                "AES-192-CFB",
                "AES-256-OFB",
                "DES-CBC",
                "DES-EDE-CBC",
                "DES-EDE3-CBC",
                "BF-CBC",
                "RC2-40-CBC"
            })
    void traditionalEncryptionEvenWithoutLineEnds(String cipher) {
        assertOnlyItsPasswordOpens(RSA, traditional(cipher));
        assertThat(served(pair(RSA.chainPem(), traditional(cipher).replaceAll("\\R", ""), SECRET)))
                .startsWith("rsa");
    }

    @Test
    void anUnknownCipherIsNamed() {
        assertRefused(pair(RSA.chainPem(), traditional("AES-128-CBC").replace("-CBC", "-CFB1"), SECRET))
                .contains("AES-128-CFB1", "openssl pkcs8");
    }

    @Test
    void eitherPasswordOpensAKeyFile() {
        String key = encryptedPem(EC, "mötdepässe€");

        assertThat(served(keys(pair(EC.chainPem(), key, null), "mötdepässe€"))).startsWith("ec");
        assertThat(served(keys(pair(EC.chainPem(), key, "mötdepässe€"), "for another store")))
                .startsWith("ec");
        assertRefused(pair(EC.chainPem(), key, null)).contains("keyStore.password", "No password is set", "encrypted");
    }

    static AlgorithmIdentifier pbes2(AlgorithmIdentifier derivation, AlgorithmIdentifier cipher) {
        return new AlgorithmIdentifier(
                PKCSObjectIdentifiers.id_PBES2, new DERSequence(new ASN1Encodable[] {derivation, cipher}));
    }

    private static ASN1Encodable[] integers(BigInteger... values) {
        return Stream.of(values).map(ASN1Integer::new).toArray(ASN1Encodable[]::new);
    }

    private void assertServesEc(Object key) {
        assertThat(served(pair(EC.chainPem(), key, null))).containsExactly("ec", "issuing");
    }

    private void assertOnlyItsPasswordOpens(TestCertificate identity, Object key) {
        assertThat(served(pair(identity.chainPem(), key, SECRET))).isEqualTo(names(identity.chain()));
        assertRefused(pair(identity.chainPem(), key, "another")).contains("The password does not open");
    }
}
