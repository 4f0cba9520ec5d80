package dev.jsse.internal.identity;

import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECKey;

/**
 * BCJSSE asks for a key by a key exchange or a curve, such as {@code ECDHE_RSA} or {@code EC/secp256r1}, where the
 * JDK's key managers know only a key's algorithm.
 */
final class KeyTypes {

    private KeyTypes() {}

    /** The type to ask one of the JDK's managers for, about this key. It is the one given if the key does not fit. */
    static String forJdk(String asked, PublicKey key) {
        String algorithm = key.getAlgorithm();
        boolean fits = switch (asked) {
            case "ECDHE_RSA", "DHE_RSA", "KE:RSA" -> algorithm.equals("RSA");
            case "DHE_DSS" -> algorithm.equals("DSA");
            case "ECDHE_ECDSA" -> algorithm.equals("EC");
            case "Ed25519", "Ed448" ->
                key instanceof EdECKey edwards && edwards.getParams().getName().equals(asked);
            default ->
                asked.startsWith("EC/")
                        && key instanceof ECPublicKey ec
                        && asked.contains(
                                String.valueOf(ec.getParams().getOrder().bitLength()));
        };
        return fits ? algorithm : asked;
    }
}
