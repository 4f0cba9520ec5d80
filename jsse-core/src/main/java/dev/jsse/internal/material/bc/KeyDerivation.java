package dev.jsse.internal.material.bc;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.PBEParametersGenerator;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.crypto.params.KeyParameter;

/** Turns one password into keys, and refuses work that would hold up start-up or fill the heap. */
final class KeyDerivation {

    /** The JDK's own limit for PKCS#12. */
    private static final int MAX_ITERATIONS = 5_000_000;

    private static final int MAX_TOTAL_ITERATIONS = 4 * MAX_ITERATIONS;
    private static final int MAX_KEY_BYTES = 128;
    private static final String SCRYPT = "1.3.6.1.4.1.11591.4.11";
    /** Of 128 bytes each: 64 MiB. */
    private static final int MAX_SCRYPT_BLOCKS = 1 << 19;

    private static final int MAX_SCRYPT_LANES = 1024;

    private final String password;
    private final ResourceOrigin origin;
    private long totalIterations;

    KeyDerivation(String password, ResourceOrigin origin) {
        this.password = password;
        this.origin = origin;
    }

    /** The password as PKCS#5 takes it: in UTF-8, or as a Western console without Unicode gave it. */
    List<byte[]> asBytes() {
        byte[] utf8 = password.getBytes(StandardCharsets.UTF_8);
        byte[] latin1 = password.getBytes(StandardCharsets.ISO_8859_1);
        // Bytes that are valid UTF-8 as well would be another password.
        boolean onlyLatin1 = new String(latin1, StandardCharsets.UTF_8).contains("\uFFFD");
        return onlyLatin1 && StandardCharsets.ISO_8859_1.newEncoder().canEncode(password)
                ? List.of(utf8, latin1)
                : List.of(utf8);
    }

    /** The password as PKCS#12 takes it. Tools differ over the empty one, and old OpenSSL widened each UTF-8 byte. */
    List<char[]> forPkcs12() {
        if (password.isEmpty()) {
            // The derivation repeats the password, so a NUL stands for the terminator alone.
            return List.of(new char[1], new char[0]);
        }
        return Stream.of(password, new String(password.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1))
                .distinct()
                .map(String::toCharArray)
                .toList();
    }

    /** Accounts for a count of iterations before they are run. */
    int iterations(BigInteger count) {
        if (count.signum() <= 0) {
            throw new IllegalArgumentException("No iterations");
        }
        if (count.compareTo(BigInteger.valueOf(MAX_ITERATIONS)) > 0) {
            throw tooCostly("more than " + MAX_ITERATIONS + " iterations");
        }
        totalIterations += count.intValue();
        if (totalIterations > MAX_TOTAL_ITERATIONS) {
            throw tooCostly("more than " + MAX_TOTAL_ITERATIONS + " iterations in all");
        }
        return count.intValue();
    }

    /** Runs PBKDF2 or scrypt. The function's parameters may overrule the key's usual length. */
    byte[] key(AlgorithmIdentifier function, byte[] secret, int defaultLength) {
        if (function.getAlgorithm().getId().equals(SCRYPT)) {
            return scrypt(function.getParameters(), secret, defaultLength);
        }
        if (!function.getAlgorithm().equals(PKCSObjectIdentifiers.id_PBKDF2)) {
            throw OpenSslCipher.unsupported(origin, function.getAlgorithm().getId());
        }
        PBKDF2Params parameters = PBKDF2Params.getInstance(function.getParameters());
        BigInteger length = Objects.requireNonNullElse(parameters.getKeyLength(), BigInteger.valueOf(defaultLength));
        if (length.signum() <= 0 || length.compareTo(BigInteger.valueOf(MAX_KEY_BYTES)) > 0) {
            throw tooCostly("a key of an absurd length");
        }
        PBEParametersGenerator generator = new PKCS5S2ParametersGenerator(Digests.of(parameters.getPrf(), origin));
        generator.init(secret, parameters.getSalt(), iterations(parameters.getIterationCount()));
        return bytes(generator.generateDerivedParameters(8 * length.intValue()));
    }

    static byte[] bytes(CipherParameters key) {
        return ((KeyParameter) key).getKey();
    }

    private byte[] scrypt(ASN1Encodable parameters, byte[] secret, int length) {
        BigInteger cost = ASN1Integer.getInstance(Asn1.item(parameters, 1)).getPositiveValue();
        BigInteger blockSize = ASN1Integer.getInstance(Asn1.item(parameters, 2)).getPositiveValue();
        BigInteger lanes = ASN1Integer.getInstance(Asn1.item(parameters, 3)).getPositiveValue();
        BigInteger blocks = cost.multiply(blockSize);
        if (blocks.compareTo(BigInteger.valueOf(MAX_SCRYPT_BLOCKS)) > 0
                || lanes.multiply(blockSize).compareTo(BigInteger.valueOf(MAX_SCRYPT_LANES)) > 0) {
            throw tooCostly("scrypt with more than 64 MiB or an absurd parallelism");
        }
        iterations(blocks.multiply(lanes));
        byte[] salt = ASN1OctetString.getInstance(Asn1.item(parameters, 0)).getOctets();
        return SCrypt.generate(secret, salt, cost.intValue(), blockSize.intValue(), lanes.intValue(), length);
    }

    private TlsConfigurationException tooCostly(String demand) {
        return origin.error(
                "has a key-derivation cost that is too high: it asks for " + demand + ".",
                "Encrypt it again at a lower cost.");
    }
}
