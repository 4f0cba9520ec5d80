package dev.jsse.internal.material.bc;

import dev.jsse.internal.material.resource.ResourceOrigin;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.PKCS12PBEParams;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.generators.OpenSSLPBEParametersGenerator;
import org.bouncycastle.crypto.io.InvalidCipherTextIOException;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8DecryptorProviderBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.jspecify.annotations.Nullable;

/**
 * The password-based encryption schemes. Each method gives the plain DER, or null if the password is wrong.
 *
 * <p>Bouncy Castle's decryptor builder reads PKCS#5 version 1 and the PKCS#12 schemes. For PBES2 and DEK-Info its
 * builders lack most of OpenSSL's ciphers and modes, so there the key is derived and the cipher chosen here.
 */
public final class Decryption {

    private final ResourceOrigin origin;
    private final KeyDerivation derivation;

    public Decryption(String password, ResourceOrigin origin) {
        this.origin = origin;
        this.derivation = new KeyDerivation(password, origin);
    }

    /** An encrypted PKCS#8 key. */
    public byte @Nullable [] ofPkcs8(byte[] der) throws IOException {
        EncryptedPrivateKeyInfo key = EncryptedPrivateKeyInfo.getInstance(Asn1.sequence(der));
        return of(key.getEncryptionAlgorithm(), key.getEncryptedData());
    }

    /** The body of a PEM block that has a DEK-Info header. */
    public byte @Nullable [] ofPem(String cipherName, byte[] iv, byte[] data) throws IOException {
        OpenSslCipher cipher = OpenSslCipher.named(cipherName, origin);
        return first(derivation.asBytes(), secret -> {
            OpenSSLPBEParametersGenerator generator = new OpenSSLPBEParametersGenerator();
            generator.init(secret, Arrays.copyOf(iv, 8));
            return cipher.decrypt(
                    KeyDerivation.bytes(generator.generateDerivedParameters(8 * cipher.keyBytes())), iv, data);
        });
    }

    KeyDerivation derivation() {
        return derivation;
    }

    byte @Nullable [] of(AlgorithmIdentifier scheme, byte[] data) throws IOException {
        ASN1ObjectIdentifier id = scheme.getAlgorithm();
        if (id.equals(PKCSObjectIdentifiers.id_PBES2)) {
            return pbes2(scheme.getParameters(), data);
        }
        if (id.on(PKCSObjectIdentifiers.pkcs_12PbeIds)) {
            return first(derivation.forPkcs12(), secret -> withBuilder(scheme, secret, data));
        }
        if (id.on(PKCSObjectIdentifiers.pkcs_5)) {
            // The builder takes one byte from each character.
            return first(
                    derivation.asBytes(),
                    secret -> withBuilder(scheme, new String(secret, StandardCharsets.ISO_8859_1).toCharArray(), data));
        }
        throw OpenSslCipher.unsupported(origin, id.getId());
    }

    private byte @Nullable [] pbes2(ASN1Encodable parameters, byte[] data) throws IOException {
        AlgorithmIdentifier function = AlgorithmIdentifier.getInstance(Asn1.item(parameters, 0));
        AlgorithmIdentifier encryption = AlgorithmIdentifier.getInstance(Asn1.item(parameters, 1));
        OpenSslCipher cipher =
                OpenSslCipher.named(CipherOids.name(encryption.getAlgorithm().getId()), origin);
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

    private byte @Nullable [] withBuilder(AlgorithmIdentifier scheme, char[] secret, byte[] data) throws IOException {
        derivation.iterations(
                PKCS12PBEParams.getInstance(scheme.getParameters()).getIterations());
        try (InputStream in = new JceOpenSSLPKCS8DecryptorProviderBuilder()
                .setProvider(PrivateProvider.INSTANCE)
                .build(secret)
                .get(scheme)
                .getInputStream(new ByteArrayInputStream(data))) {
            byte[] plain = in.readAllBytes();
            return Asn1.isSequence(plain) ? plain : null;
        } catch (InvalidCipherTextIOException e) {
            return null;
        } catch (OperatorCreationException e) {
            throw OpenSslCipher.unsupported(origin, scheme.getAlgorithm().getId());
        }
    }

    private static <T> byte @Nullable [] first(List<T> secrets, Attempt<T> attempt) throws IOException {
        for (T secret : secrets) {
            byte[] plain = attempt.with(secret);
            if (plain != null) {
                return plain;
            }
        }
        return null;
    }

    private interface Attempt<T> {
        byte @Nullable [] with(T secret) throws IOException;
    }
}
