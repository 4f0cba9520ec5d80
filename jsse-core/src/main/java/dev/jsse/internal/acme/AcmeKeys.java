package dev.jsse.internal.acme;

import dev.jsse.AcmeKeyType;
import dev.jsse.internal.PrivateFiles;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Generates the key pairs of accounts and certificates, and converts them to and from PEM. */
final class AcmeKeys {

    private AcmeKeys() {}

    static String algorithm(AcmeKeyType type) {
        return type == AcmeKeyType.EC_P256 || type == AcmeKeyType.EC_P384 ? "EC" : "RSA";
    }

    static KeyPair generate(AcmeKeyType type) throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm(type));
        generator.initialize(
                switch (type) {
                    case EC_P256 -> new ECGenParameterSpec("secp256r1");
                    case EC_P384 -> new ECGenParameterSpec("secp384r1");
                    case RSA_2048 -> new RSAKeyGenParameterSpec(2048, RSAKeyGenParameterSpec.F4);
                    case RSA_3072 -> new RSAKeyGenParameterSpec(3072, RSAKeyGenParameterSpec.F4);
                    case RSA_4096 -> new RSAKeyGenParameterSpec(4096, RSAKeyGenParameterSpec.F4);
                });
        return generator.generateKeyPair();
    }

    static String toPem(KeyPair keys) {
        return PrivateFiles.pem("PRIVATE KEY", keys.getPrivate().getEncoded())
                + PrivateFiles.pem("PUBLIC KEY", keys.getPublic().getEncoded());
    }

    /** Empty if the text is damaged. */
    static Optional<KeyPair> fromPem(String text, AcmeKeyType type) throws GeneralSecurityException {
        KeyFactory factory = KeyFactory.getInstance(algorithm(type));
        try {
            return Optional.of(new KeyPair(
                    factory.generatePublic(new X509EncodedKeySpec(block("PUBLIC KEY", text))),
                    factory.generatePrivate(new PKCS8EncodedKeySpec(block("PRIVATE KEY", text)))));
        } catch (InvalidKeySpecException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static byte[] block(String label, String text) {
        Matcher block = Pattern.compile("-----BEGIN " + label + "-----([^-]*)").matcher(text);
        return Base64.getMimeDecoder().decode(block.find() ? block.group(1) : "");
    }
}
