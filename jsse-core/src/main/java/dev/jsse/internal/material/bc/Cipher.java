package dev.jsse.internal.material.bc;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.resource.Origin;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.BufferedBlockCipher;
import org.bouncycastle.crypto.DefaultBufferedBlockCipher;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.StreamCipher;
import org.bouncycastle.crypto.Wrapper;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.engines.ARIAEngine;
import org.bouncycastle.crypto.engines.BlowfishEngine;
import org.bouncycastle.crypto.engines.CAST5Engine;
import org.bouncycastle.crypto.engines.CamelliaEngine;
import org.bouncycastle.crypto.engines.ChaCha7539Engine;
import org.bouncycastle.crypto.engines.DESEngine;
import org.bouncycastle.crypto.engines.DESedeEngine;
import org.bouncycastle.crypto.engines.DESedeWrapEngine;
import org.bouncycastle.crypto.engines.RC2Engine;
import org.bouncycastle.crypto.engines.RC4Engine;
import org.bouncycastle.crypto.engines.RFC3394WrapEngine;
import org.bouncycastle.crypto.engines.RFC5649WrapEngine;
import org.bouncycastle.crypto.engines.SEEDEngine;
import org.bouncycastle.crypto.engines.SM4Engine;
import org.bouncycastle.crypto.modes.CBCBlockCipher;
import org.bouncycastle.crypto.modes.CFBBlockCipher;
import org.bouncycastle.crypto.modes.OFBBlockCipher;
import org.bouncycastle.crypto.modes.SICBlockCipher;
import org.bouncycastle.crypto.paddings.PaddedBufferedBlockCipher;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.bouncycastle.util.Pack;
import org.jspecify.annotations.Nullable;

/** A cipher as OpenSSL names it, put together from Bouncy Castle's engines and modes. */
record Cipher(String family, int keyBytes, String mode) {

    private static final Pattern NAME = Pattern.compile(
            "(AES|ARIA|CAMELLIA|SM4|SEED|DES-EDE3|DES-EDE|DES|BF|CAST5|RC2|RC4|CHACHA20)(?:-(\\d{2,3}))?"
                    + "(?:-(CBC|ECB|CFB|CFB8|OFB|CTR|WRAP|WRAP-PAD))?");

    static Cipher named(String name, Origin origin) {
        Matcher parts = NAME.matcher(name.toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            throw unsupported(origin, name);
        }
        int usual = switch (parts.group(1)) {
            case "DES" -> 8;
            case "DES-EDE3" -> 24;
            case "CHACHA20" -> 32;
            default -> 16;
        };
        return new Cipher(
                parts.group(1),
                parts.group(2) == null ? usual : Integer.parseInt(parts.group(2)) / 8,
                Objects.requireNonNullElse(parts.group(3), "ECB"));
    }

    static TlsConfigurationException unsupported(Origin origin, String algorithm) {
        return origin.error(
                "is protected with the algorithm " + Text.printable(algorithm) + ", which can't be read here.",
                "Encrypt it again with AES: 'openssl pkcs8 -topk8' for a key, 'openssl pkcs12 -export' for a store.");
    }

    /** The ASN.1 sequence that the data holds, or null if the key is wrong. */
    byte @Nullable [] decrypt(byte[] key, byte[] iv, byte[] data) {
        try {
            byte[] plain = run(new KeyParameter(key), iv, data);
            return Asn1.isSequence(plain) ? plain : null;
        } catch (InvalidCipherTextException e) {
            return null;
        }
    }

    private byte[] run(KeyParameter key, byte[] iv, byte[] data) throws InvalidCipherTextException {
        if (family.equals("RC4")) {
            RC4Engine rc4 = new RC4Engine();
            rc4.init(false, key);
            return stream(rc4, data);
        }
        if (family.equals("CHACHA20")) {
            // OpenSSL's IV is the block counter followed by the nonce.
            ChaCha7539Engine chacha = new ChaCha7539Engine();
            chacha.init(false, new ParametersWithIV(key, iv, 4, 12));
            chacha.seekTo(64 * Integer.toUnsignedLong(Pack.littleEndianToInt(iv, 0)));
            return stream(chacha, data);
        }
        if (mode.startsWith("WRAP")) {
            Wrapper wrapper = family.startsWith("DES")
                    ? new DESedeWrapEngine()
                    : mode.equals("WRAP") ? new RFC3394WrapEngine(engine()) : new RFC5649WrapEngine(engine());
            wrapper.init(false, key);
            return wrapper.unwrap(data, 0, data.length);
        }
        BufferedBlockCipher cipher = inMode(engine());
        cipher.init(false, mode.equals("ECB") ? key : new ParametersWithIV(key, iv));
        byte[] plain = new byte[cipher.getOutputSize(data.length)];
        int length = cipher.processBytes(data, 0, data.length, plain, 0);
        return Arrays.copyOf(plain, length + cipher.doFinal(plain, length));
    }

    private static byte[] stream(StreamCipher cipher, byte[] data) {
        byte[] plain = new byte[data.length];
        cipher.processBytes(data, 0, data.length, plain, 0);
        return plain;
    }

    private BufferedBlockCipher inMode(BlockCipher engine) {
        int bits = 8 * engine.getBlockSize();
        return switch (mode) {
            case "ECB" -> new PaddedBufferedBlockCipher(engine);
            case "CBC" -> new PaddedBufferedBlockCipher(CBCBlockCipher.newInstance(engine));
            case "CFB" -> new DefaultBufferedBlockCipher(CFBBlockCipher.newInstance(engine, bits));
            case "CFB8" -> new DefaultBufferedBlockCipher(CFBBlockCipher.newInstance(engine, 8));
            case "OFB" -> new DefaultBufferedBlockCipher(new OFBBlockCipher(engine, bits));
            default -> new DefaultBufferedBlockCipher(SICBlockCipher.newInstance(engine));
        };
    }

    private BlockCipher engine() {
        return switch (family) {
            case "AES" -> AESEngine.newInstance();
            case "ARIA" -> new ARIAEngine();
            case "CAMELLIA" -> new CamelliaEngine();
            case "SM4" -> new SM4Engine();
            case "SEED" -> new SEEDEngine();
            case "DES" -> new DESEngine();
            case "BF" -> new BlowfishEngine();
            case "CAST5" -> new CAST5Engine();
            case "RC2" -> new RC2Engine();
            default -> new DESedeEngine();
        };
    }
}
