package dev.jsse.internal.material.format;

import dev.jsse.internal.material.bc.Decryption;
import dev.jsse.internal.material.bc.Pkcs8Converter;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads private keys that stand outside a provider's store. */
final class PrivateKeys {

    /** PSS comes first because a native RSA factory may take such a key and forget its restrictions. */
    private static final List<String> ALGORITHMS = List.of("RSASSA-PSS", "RSA", "EC", "EdDSA", "DSA", "XDH", "ML-DSA");

    private static final int MAX_BYTES = 64 * 1024;

    /** The IV's length goes by the cipher, since the line end after it may be lost. */
    private static final Pattern DEK_INFO =
            Pattern.compile("(?i)\\s*+Proc-Type:\\s*+4,\\s*+ENCRYPTED\\s*+DEK-Info:\\s*+"
                    + "(?:((?:AES|ARIA|CAMELLIA|SEED|SM4|ChaCha)[\\w-]{0,20}),\\s*+(\\p{XDigit}{32})"
                    + "|([\\w-]{1,30}),\\s*+(\\p{XDigit}{8,16}))");

    private PrivateKeys() {}

    /** A PEM block that OpenSSL encrypted in its traditional way, or null if it is not one. */
    static @Nullable EncryptedContent<PrivateKey> ofTraditional(Pem.Block block) {
        Matcher header = DEK_INFO.matcher(block.body());
        if (!header.lookingAt()) {
            return null;
        }
        ResourceOrigin origin = block.origin();
        int group = header.group(1) != null ? 1 : 3;
        String cipher = header.group(group);
        String iv = header.group(group + 1);
        byte[] data =
                Pem.decode(block.body().subSequence(header.end(), block.body().length()), origin);
        return password -> decrypted(
                origin,
                data,
                () -> decryption(password, origin).ofPem(cipher, HexFormat.of().parseHex(iv), data));
    }

    static EncryptedContent<PrivateKey> of(byte[] der, ResourceOrigin origin) {
        return BinaryFormat.of(der) == BinaryFormat.PLAIN_KEY
                ? password -> plain(der, origin)
                : password -> decrypted(
                        origin, der, () -> decryption(password, origin).ofPkcs8(der));
    }

    private static Decryption decryption(@Nullable String password, ResourceOrigin origin) {
        return new Decryption(Objects.requireNonNullElse(password, ""), origin);
    }

    private static @Nullable PrivateKey decrypted(
            ResourceOrigin origin, byte[] data, FormatErrors.Parse<byte[]> decrypt) {
        checkSize(data, origin);
        byte[] der = FormatErrors.openWithBouncyCastle(origin, "an encrypted private key", decrypt);
        return der == null || BinaryFormat.of(der) != BinaryFormat.PLAIN_KEY ? null : plain(der, origin);
    }

    private static PrivateKey plain(byte[] der, ResourceOrigin origin) {
        checkSize(der, origin);
        return fromPkcs8(der)
                .or(() -> fromPkcs8(FormatErrors.withBouncyCastle(
                        origin,
                        "a private key in a form other than plain PKCS#8",
                        () -> Pkcs8Converter.toPkcs8(der, origin))))
                .orElseThrow(() -> origin.error(
                        "is a private key of a kind that this JVM can't use, or is damaged.",
                        "Use an RSA, EC (P-256, P-384 or P-521) or EdDSA key."));
    }

    private static void checkSize(byte[] der, ResourceOrigin origin) {
        if (der.length > MAX_BYTES) {
            throw origin.error("is too large to be a private key.", "Check that it is the right one.");
        }
    }

    private static Optional<PrivateKey> fromPkcs8(byte[] der) {
        return ALGORITHMS.stream()
                .flatMap(algorithm -> fromPkcs8(der, algorithm).stream())
                .findFirst();
    }

    private static Optional<PrivateKey> fromPkcs8(byte[] der, String algorithm) {
        try {
            return Optional.of(KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(der)));
        } catch (GeneralSecurityException | RuntimeException e) {
            return Optional.empty();
        }
    }
}
