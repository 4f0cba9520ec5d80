package dev.jsse.internal.material.bc;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.spec.ChaCha20ParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** A cipher as OpenSSL names it, run through the JCA. */
record OpenSslCipher(String family, int keyBytes, String mode) {

    private static final Pattern NAME = Pattern.compile(
            "(AES|ARIA|CAMELLIA|SM4|SEED|DES-EDE3|DES-EDE|DES|BF|CAST5|RC2|RC4|CHACHA20)(?:-(\\d{2,3}))?"
                    + "(?:-(CBC|ECB|CFB|CFB8|OFB|CTR|WRAP|WRAP-PAD))?");

    /** The usual ones, which are spared the time that Bouncy Castle's provider takes to start. */
    private static final Set<String> IN_THE_JDK = Set.of("AES", "DES-EDE3", "CHACHA20");

    static OpenSslCipher named(String name, ResourceOrigin origin) {
        Matcher parts = NAME.matcher(name.toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            throw unsupported(origin, name);
        }
        int defaultKeyBytes = switch (parts.group(1)) {
            case "DES" -> 8;
            case "DES-EDE3" -> 24;
            case "CHACHA20" -> 32;
            default -> 16;
        };
        return new OpenSslCipher(
                parts.group(1),
                parts.group(2) == null ? defaultKeyBytes : Integer.parseInt(parts.group(2)) / 8,
                Objects.requireNonNullElse(parts.group(3), "ECB"));
    }

    static TlsConfigurationException unsupported(ResourceOrigin origin, String algorithm) {
        return origin.error(
                "is protected with the algorithm " + Text.printable(algorithm) + ", which can't be read here.",
                "Encrypt it again with AES: 'openssl pkcs8 -topk8' for a key, 'openssl pkcs12 -export' for a store.");
    }

    /** The ASN.1 sequence that the data holds, or null if the key is wrong. */
    byte @Nullable [] decrypt(byte[] key, byte[] iv, byte[] data) {
        String algorithm = switch (family) {
            case "DES-EDE3", "DES-EDE" -> "DESede";
            case "BF" -> "Blowfish";
            default -> family;
        };
        try {
            Cipher cipher = IN_THE_JDK.contains(family) && !mode.startsWith("WRAP")
                    ? Cipher.getInstance(transformation(algorithm))
                    : Cipher.getInstance(transformation(algorithm), PrivateProvider.INSTANCE);
            cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, algorithm), parameters(iv));
            byte[] plain = cipher.doFinal(data);
            return Asn1.isSequence(plain) ? plain : null;
        } catch (BadPaddingException e) {
            return null;
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private String transformation(String algorithm) {
        if (family.equals("RC4") || family.equals("CHACHA20")) {
            return algorithm;
        }
        return switch (mode) {
            case "WRAP" -> algorithm + "Wrap";
            case "WRAP-PAD" -> algorithm + "WrapPad";
            case "ECB", "CBC" -> algorithm + "/" + mode + "/PKCS5Padding";
            default -> algorithm + "/" + mode + "/NoPadding";
        };
    }

    private @Nullable AlgorithmParameterSpec parameters(byte[] iv) {
        if (family.equals("CHACHA20")) {
            // OpenSSL's IV is the block counter followed by the nonce.
            int counter = ByteBuffer.wrap(iv).order(ByteOrder.LITTLE_ENDIAN).getInt();
            return new ChaCha20ParameterSpec(Arrays.copyOfRange(iv, 4, 16), counter);
        }
        return mode.equals("ECB") || mode.startsWith("WRAP") ? null : new IvParameterSpec(iv);
    }
}
