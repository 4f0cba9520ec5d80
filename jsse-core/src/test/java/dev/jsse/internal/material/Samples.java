package dev.jsse.internal.material;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.ByteArrayOutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.Provider;
import java.security.cert.CertificateFactory;
import java.security.spec.AlgorithmParameterSpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Object;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERBMPString;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.operator.OutputEncryptor;
import org.bouncycastle.pkcs.PKCS12MacCalculatorBuilder;
import org.bouncycastle.pkcs.PKCS12PfxPduBuilder;
import org.bouncycastle.pkcs.PKCS12SafeBag;
import org.bouncycastle.pkcs.PKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfoBuilder;
import org.bouncycastle.pkcs.bc.BcPKCS12MacCalculatorBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;
import org.bouncycastle.util.Arrays;

/** One small PKI, and its keys and certificates in the forms that other tools write. */
final class Samples {

    static final Provider BC = new BouncyCastleProvider();
    static final String SECRET = "s3cret-words";
    static final ASN1ObjectIdentifier AES = NISTObjectIdentifiers.id_aes256_CBC;
    static final ASN1ObjectIdentifier NO_CIPHER = null;

    static final TestCertificate ROOT = TestCertificate.ca("root");
    static final TestCertificate OTHER = TestCertificate.ca("other");
    static final TestCertificate ISSUING = ROOT.issue("issuing").ca().build();
    static final TestCertificate EC = ISSUING.localhost("ec");
    static final TestCertificate RSA =
            ISSUING.issue("rsa").names("localhost").rsa().build();

    private Samples() {}

    static TestCertificate withKey(String algorithm, AlgorithmParameterSpec parameters) {
        return ISSUING.issue(algorithm)
                .names("localhost")
                .keys(Unchecked.get(() -> {
                    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
                    generator.initialize(parameters);
                    return generator.generateKeyPair();
                }))
                .build();
    }

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    static byte[] encoded(ASN1Object value) {
        return Unchecked.get(value::getEncoded);
    }

    static byte[] der(TestCertificate... certificates) {
        return Arrays.concatenate(Stream.of(certificates)
                .map(one -> Unchecked.get(one.certificate()::getEncoded))
                .toArray(byte[][]::new));
    }

    static String pem(TestCertificate... certificates) {
        return Stream.of(certificates)
                .map(one -> TestFiles.pem("CERTIFICATE", der(one)))
                .collect(Collectors.joining());
    }

    static byte[] pkcs7(TestCertificate... certificates) {
        return Unchecked.get(() -> CertificateFactory.getInstance("X.509")
                .generateCertPath(Stream.of(certificates)
                        .map(TestCertificate::certificate)
                        .toList())
                .getEncoded("PKCS7"));
    }

    /** OpenSSL's trusted form. Either use may be null. */
    static String marked(TestCertificate certificate, KeyPurposeId trusted, KeyPurposeId rejected) {
        List<ASN1Encodable> marks = new ArrayList<>();
        if (trusted != null) {
            marks.add(new DERSequence(trusted));
        }
        if (rejected != null) {
            marks.add(new DERTaggedObject(false, 0, new DERSequence(rejected)));
        }
        return TestFiles.pem(
                "TRUSTED CERTIFICATE",
                Arrays.concatenate(der(certificate), encoded(new DERSequence(marks.toArray(new ASN1Encodable[0])))));
    }

    static PrivateKeyInfo pkcs8(TestCertificate identity) {
        return PrivateKeyInfo.getInstance(identity.keys().getPrivate().getEncoded());
    }

    static byte[] pkcs1(TestCertificate identity) {
        return pkcs8(identity).getPrivateKey().getOctets();
    }

    static byte[] sec1(TestCertificate identity, ASN1Encodable curve) {
        var key = (java.security.interfaces.ECPrivateKey) identity.keys().getPrivate();
        return encoded(new ECPrivateKey(key.getParams().getOrder().bitLength(), key.getS(), curve));
    }

    static byte[] sec1(TestCertificate identity) {
        return sec1(identity, pkcs8(identity).getPrivateKeyAlgorithm().getParameters());
    }

    static OutputEncryptor encryptor(ASN1ObjectIdentifier cipher, String password) {
        return Unchecked.get(() ->
                new JcePKCSPBEOutputEncryptorBuilder(cipher).setProvider(BC).build(password.toCharArray()));
    }

    static byte[] encrypted(TestCertificate identity, OutputEncryptor encryptor) {
        return Unchecked.get(new PKCS8EncryptedPrivateKeyInfoBuilder(pkcs8(identity)).build(encryptor)::getEncoded);
    }

    static String encryptedPem(TestCertificate identity, String password) {
        return TestFiles.pem("ENCRYPTED PRIVATE KEY", encrypted(identity, encryptor(AES, password)));
    }

    /** The RSA key with a DEK-Info header. */
    static String traditional(String cipher) {
        return Unchecked.get(() -> {
            StringWriter text = new StringWriter();
            try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
                writer.writeObject(
                        RSA.keys().getPrivate(),
                        new JcePEMEncryptorBuilder(cipher).setProvider(BC).build(SECRET.toCharArray()));
            }
            return text.toString();
        });
    }

    static byte[] saved(KeyStore store, String password) {
        return Unchecked.get(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            store.store(out, password.toCharArray());
            return out.toByteArray();
        });
    }

    /** As the JDK writes it, with one password for the store and its keys. */
    static byte[] store(String type, String password, TestCertificate... identities) {
        return saved(TestFiles.keyStore(type, password, identities), password);
    }

    /** As OpenSSL writes it with its usual ciphers. */
    static byte[] pkcs12(String password, TestCertificate identity, TestCertificate... more) {
        return pkcs12(password, AES, AES, new BcPKCS12MacCalculatorBuilder(), identity, more);
    }

    /** With no trust attributes. The identity, either cipher and the MAC may be null. */
    static byte[] pkcs12(
            String password,
            ASN1ObjectIdentifier keyCipher,
            ASN1ObjectIdentifier certificateCipher,
            PKCS12MacCalculatorBuilder mac,
            TestCertificate identity,
            TestCertificate... more) {
        return Unchecked.get(() -> {
            PKCS12PfxPduBuilder file = new PKCS12PfxPduBuilder();
            List<PKCS12SafeBag> certificates = new ArrayList<>();
            if (identity != null) {
                certificates.add(named(new JcaPKCS12SafeBagBuilder(identity.certificate())));
                file.addData(named(
                        keyCipher == null
                                ? new PKCS12SafeBagBuilder(pkcs8(identity))
                                : new PKCS12SafeBagBuilder(pkcs8(identity), encryptor(keyCipher, password))));
            }
            for (TestCertificate other : more) {
                certificates.add(new JcaPKCS12SafeBagBuilder(other.certificate()).build());
            }
            if (certificateCipher != null) {
                file.addEncryptedData(
                        encryptor(certificateCipher, password), certificates.toArray(new PKCS12SafeBag[0]));
            } else {
                for (PKCS12SafeBag bag : certificates) {
                    file.addData(bag);
                }
            }
            return file.build(mac, password.toCharArray()).getEncoded();
        });
    }

    private static PKCS12SafeBag named(PKCS12SafeBagBuilder bag) {
        return bag.addBagAttribute(PKCS12SafeBag.friendlyNameAttribute, new DERBMPString("Server"))
                .addBagAttribute(PKCS12SafeBag.localKeyIdAttribute, new DEROctetString(new byte[] {1}))
                .build();
    }
}
