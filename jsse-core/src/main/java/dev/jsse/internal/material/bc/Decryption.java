package dev.jsse.internal.material.bc;

import dev.jsse.internal.material.resource.Origin;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.PKCS12PBEParams;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.PBEParametersGenerator;
import org.bouncycastle.crypto.digests.MD2Digest;
import org.bouncycastle.crypto.digests.MD5Digest;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.generators.OpenSSLPBEParametersGenerator;
import org.bouncycastle.crypto.generators.PKCS12ParametersGenerator;
import org.bouncycastle.crypto.generators.PKCS5S1ParametersGenerator;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.jspecify.annotations.Nullable;

/** The password-based encryption schemes. Each method gives the plain DER, or null if the password is wrong. */
public final class Decryption {

    private static final String PKCS5 = "1.2.840.113549.1.5.";
    private static final String PKCS12 = "1.2.840.113549.1.12.1.";

    private final Origin origin;
    private final Derivation derivation;

    public Decryption(String password, Origin origin) {
        this.origin = origin;
        this.derivation = new Derivation(password, origin);
    }

    /** An encrypted PKCS#8 key. */
    public byte @Nullable [] ofPkcs8(byte[] der) throws IOException {
        EncryptedPrivateKeyInfo key = EncryptedPrivateKeyInfo.getInstance(Asn1.sequence(der));
        return of(key.getEncryptionAlgorithm(), key.getEncryptedData());
    }

    /** The body of a PEM block that has a DEK-Info header. */
    public byte @Nullable [] ofPem(String cipherName, byte[] iv, byte[] data) {
        Cipher cipher = Cipher.named(cipherName, origin);
        return first(derivation.asBytes(), secret -> {
            OpenSSLPBEParametersGenerator generator = new OpenSSLPBEParametersGenerator();
            generator.init(secret, Arrays.copyOf(iv, 8));
            return cipher.decrypt(
                    Derivation.bytes(generator.generateDerivedParameters(8 * cipher.keyBytes())), iv, data);
        });
    }

    Derivation derivation() {
        return derivation;
    }

    byte @Nullable [] of(AlgorithmIdentifier scheme, byte[] data) {
        ASN1Encodable parameters = scheme.getParameters();
        String id = scheme.getAlgorithm().getId();
        return switch (id) {
            case PKCS5 + "13" -> pbes2(parameters, data);
            case PKCS5 + "1" -> pbes1(new MD2Digest(), "DES-CBC", parameters, data);
            case PKCS5 + "3" -> pbes1(new MD5Digest(), "DES-CBC", parameters, data);
            case PKCS5 + "4" -> pbes1(new MD2Digest(), "RC2-64-CBC", parameters, data);
            case PKCS5 + "6" -> pbes1(new MD5Digest(), "RC2-64-CBC", parameters, data);
            case PKCS5 + "10" -> pbes1(new SHA1Digest(), "DES-CBC", parameters, data);
            case PKCS5 + "11" -> pbes1(new SHA1Digest(), "RC2-64-CBC", parameters, data);
            case PKCS12 + "1" -> pkcs12("RC4", parameters, data);
            case PKCS12 + "2" -> pkcs12("RC4-40", parameters, data);
            case PKCS12 + "3" -> pkcs12("DES-EDE3-CBC", parameters, data);
            case PKCS12 + "4" -> pkcs12("DES-EDE-CBC", parameters, data);
            case PKCS12 + "5" -> pkcs12("RC2-CBC", parameters, data);
            case PKCS12 + "6" -> pkcs12("RC2-40-CBC", parameters, data);
            default -> throw Cipher.unsupported(origin, id);
        };
    }

    private byte @Nullable [] pbes2(ASN1Encodable parameters, byte[] data) {
        AlgorithmIdentifier function = AlgorithmIdentifier.getInstance(Asn1.item(parameters, 0));
        AlgorithmIdentifier encryption = AlgorithmIdentifier.getInstance(Asn1.item(parameters, 1));
        Cipher cipher = Cipher.named(CipherIds.name(encryption.getAlgorithm().getId()), origin);
        byte[] iv = iv(encryption.getParameters());
        return first(
                derivation.asBytes(),
                secret -> cipher.decrypt(derivation.key(function, secret, cipher.keyBytes()), iv, data));
    }

    /** RC2 and CAST5 put the IV in a sequence, beside the key's length. */
    private static byte[] iv(@Nullable ASN1Encodable parameters) {
        Stream<ASN1Encodable> items = parameters instanceof ASN1Sequence sequence
                ? Stream.of(sequence.toArray())
                : Stream.ofNullable(parameters);
        return items.filter(ASN1OctetString.class::isInstance)
                .map(item -> ((ASN1OctetString) item).getOctets())
                .findFirst()
                .orElse(new byte[0]);
    }

    private byte @Nullable [] pbes1(Digest digest, String cipher, ASN1Encodable parameters, byte[] data) {
        return salted(new PKCS5S1ParametersGenerator(digest), derivation.asBytes(), cipher, parameters, data);
    }

    private byte @Nullable [] pkcs12(String cipher, ASN1Encodable parameters, byte[] data) {
        return salted(
                new PKCS12ParametersGenerator(new SHA1Digest()), derivation.asWideBytes(), cipher, parameters, data);
    }

    /** The older schemes, whose parameters are a salt and a count from which both key and IV are derived. */
    private byte @Nullable [] salted(
            PBEParametersGenerator generator,
            List<byte[]> secrets,
            String name,
            ASN1Encodable parameters,
            byte[] data) {
        Cipher cipher = Cipher.named(name, origin);
        PKCS12PBEParams salt = PKCS12PBEParams.getInstance(parameters);
        return first(secrets, secret -> {
            generator.init(secret, salt.getIV(), derivation.iterations(salt.getIterations()));
            ParametersWithIV derived =
                    (ParametersWithIV) generator.generateDerivedParameters(8 * cipher.keyBytes(), 64);
            return cipher.decrypt(Derivation.bytes(derived.getParameters()), derived.getIV(), data);
        });
    }

    private static byte @Nullable [] first(List<byte[]> secrets, Attempt attempt) {
        for (byte[] secret : secrets) {
            byte[] plain = attempt.with(secret);
            if (plain != null) {
                return plain;
            }
        }
        return null;
    }

    private interface Attempt {
        byte @Nullable [] with(byte[] secret);
    }
}
