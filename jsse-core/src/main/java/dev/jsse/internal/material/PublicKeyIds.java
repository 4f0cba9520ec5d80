package dev.jsse.internal.material;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECPrivateKey;
import java.security.interfaces.RSAKey;
import java.security.spec.ECPublicKeySpec;
import java.util.Arrays;
import javax.crypto.KeyAgreement;
import org.jspecify.annotations.Nullable;

/** Gives both halves of a key pair the same map key, so that a private key's certificate can be looked up. */
final class PublicKeyIds {

    private PublicKeyIds() {}

    /** One key can be certified in several encodings, such as for RSA and for PSS only, and those share an ID. */
    static Object of(PublicKey key) {
        if (key instanceof RSAKey rsa) {
            return rsa.getModulus();
        }
        return key instanceof ECPublicKey ec ? ec.getW().getAffineX() : ByteBuffer.wrap(key.getEncoded());
    }

    /** Null where no provider can derive the public key, as for DSA or on a token. */
    static @Nullable Object derive(PrivateKey key) {
        try {
            if (key instanceof RSAKey rsa) {
                return rsa.getModulus();
            }
            if (key instanceof ECPrivateKey ec) {
                return publicX(ec);
            }
            return key instanceof EdECPrivateKey edwards ? regenerated(edwards) : null;
        } catch (GeneralSecurityException | RuntimeException e) {
            return null;
        }
    }

    /** ECDH with the curve's generator as the peer yields the x coordinate of the key's own public point. */
    private static BigInteger publicX(ECPrivateKey key) throws GeneralSecurityException {
        ECPublicKeySpec generator = new ECPublicKeySpec(key.getParams().getGenerator(), key.getParams());
        KeyAgreement ecdh = KeyAgreement.getInstance("ECDH");
        ecdh.init(key);
        ecdh.doPhase(KeyFactory.getInstance("EC").generatePublic(generator), true);
        return new BigInteger(1, ecdh.generateSecret());
    }

    /** An EdDSA private key is the seed that it was generated from, and the JCA has no other way to its public key. */
    private static @Nullable Object regenerated(EdECPrivateKey key) throws GeneralSecurityException {
        byte[] seed = key.getBytes().orElseThrow();
        KeyPairGenerator generator =
                KeyPairGenerator.getInstance(key.getParams().getName());
        generator.initialize(key.getParams(), new SecureRandom() {
            @Override
            public void nextBytes(byte[] bytes) {
                System.arraycopy(seed, 0, bytes, 0, bytes.length);
            }
        });
        KeyPair pair = generator.generateKeyPair();
        // A provider may draw on a source of its own instead.
        return pair.getPrivate() instanceof EdECPrivateKey same
                        && Arrays.equals(same.getBytes().orElseThrow(), seed)
                ? of(pair.getPublic())
                : null;
    }
}
