package dev.jsse.internal.identity;

import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;

/** Knows the curves that both the JDK's TLS and BoringSSL sign with. A provider may load keys on others. */
public final class Curves {

    private Curves() {}

    /** Whether the key is RSA, or on P-256, P-384 or P-521. */
    public static boolean isUsual(PublicKey key) {
        if (!(key instanceof ECPublicKey ec)) {
            return key.getAlgorithm().equals("RSA");
        }
        BigInteger order = ec.getParams().getOrder();
        int bits = order.bitLength();
        return (bits == 256 || bits == 384 || bits == 521) && order.equals(orderOf("secp" + bits + "r1"));
    }

    private static BigInteger orderOf(String curve) {
        try {
            AlgorithmParameters parameters = AlgorithmParameters.getInstance("EC");
            parameters.init(new ECGenParameterSpec(curve));
            return parameters.getParameterSpec(ECParameterSpec.class).getOrder();
        } catch (GeneralSecurityException e) {
            // A JVM that lacks the curve can't sign with it.
            return BigInteger.ZERO;
        }
    }
}
