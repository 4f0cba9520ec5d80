package dev.jsse.internal.policy;

import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSession;

/** What a suite's standard name says about it. */
public final class CipherSuites {

    public static final String TLS_1_3 = "TLSv1.3";
    public static final String TLS_1_2 = "TLSv1.2";

    /** The suites of TLS 1.3 that the JDK and BoringSSL have. */
    public static final List<String> TLS_1_3_SUITES =
            List.of("TLS_AES_128_GCM_SHA256", "TLS_AES_256_GCM_SHA384", "TLS_CHACHA20_POLY1305_SHA256");

    private static final String OLD_HELLO = "SSLv2Hello";

    private static final List<String> BROKEN =
            List.of("_NULL_", "_anon_", "_EXPORT", "_DES_", "_DES40_", "_3DES_", "_RC4_");
    private static final List<String> NO_FORWARD_SECRECY = List.of("TLS_RSA_", "SSL_RSA_", "TLS_ECDH_", "SSL_ECDH_");

    private static final Pattern CURRENT =
            Pattern.compile("TLS_(ECDHE_(ECDSA|RSA)_WITH_)?(AES_\\d+_GCM|CHACHA20_POLY1305)_SHA\\d+");

    private CipherSuites() {}

    /** Until its first handshake has finished, a connection has a session with a placeholder for a suite. */
    public static boolean isNegotiated(SSLSession session) {
        return !session.getCipherSuite().equals("SSL_NULL_WITH_NULL_NULL");
    }

    /** What a preset allows: AEAD, and ECDHE where the suite decides that. */
    static boolean isCurrent(String suite) {
        return CURRENT.matcher(suite).matches();
    }

    static boolean isBroken(String suite) {
        return suite.endsWith("_MD5") || BROKEN.stream().anyMatch(suite::contains);
    }

    /** No forward secrecy, or a SHA-1 MAC. A client may still need one for an old server. */
    static boolean isDated(String suite) {
        return suite.endsWith("_SHA") || NO_FORWARD_SECRECY.stream().anyMatch(suite::startsWith);
    }

    /** What OpenSSL, and so nginx and Apache, call a suite. */
    static String openSslName(String suite) {
        return !suite.contains("_WITH_")
                ? suite
                : suite.replaceFirst("^(TLS|SSL)_(RSA_WITH_)?", "")
                        .replaceAll("_WITH|_CBC|(?<=AES)_|(?<=POLY1305)_SHA256", "")
                        .replace('_', '-');
    }

    static boolean looksLikeOpenSsl(String name) {
        return name.matches("(ECDHE?|DHE|AES\\d+)-.*|HIGH|DEFAULT|.*[:!].*");
    }

    public static boolean worksWith(String suite, String protocol) {
        if (suite.endsWith("_SCSV") || protocol.equals(OLD_HELLO)) {
            return false;
        }
        if (!suite.contains("_WITH_") || protocol.equals(TLS_1_3)) {
            return !suite.contains("_WITH_") && protocol.equals(TLS_1_3);
        }
        return protocol.endsWith("1.2") || suite.endsWith("_SHA") || suite.endsWith("_MD5");
    }

    /** Whether a server can prove its identity with a key of this JCA algorithm under the suite. */
    public static boolean canUse(String suite, String keyAlgorithm) {
        if (!suite.contains("_WITH_")) {
            return !keyAlgorithm.equals("DSA");
        }
        return switch (keyAlgorithm) {
            case "RSA" -> suite.contains("_RSA_") && !suite.contains("_ECDH_");
            case "RSASSA-PSS" -> suite.contains("DHE_RSA_");
            case "DSA" -> suite.contains("_DSS_");
            case "EC" -> suite.contains("_ECDSA_") || suite.contains("_ECDH_");
            default -> suite.contains("ECDHE_ECDSA_");
        };
    }
}
