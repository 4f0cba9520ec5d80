package dev.jsse.internal.handshake;

import java.util.HashMap;
import java.util.Map;

/** Java's names for the codes in IANA's registries. Only a failure or a hook loads this class. */
final class IanaNames {

    private static final Map<Integer, String> PROTOCOLS =
            table("0300 SSLv3 0301 TLSv1 0302 TLSv1.1 0303 TLSv1.2 0304 TLSv1.3");

    private static final Map<Integer, String> GROUPS = table("""
            0013 secp192r1 0015 secp224r1 0016 secp256k1 0017 secp256r1 0018 secp384r1 0019 secp521r1
            001a brainpoolP256r1 001b brainpoolP384r1 001c brainpoolP512r1 001d x25519 001e x448
            0100 ffdhe2048 0101 ffdhe3072 0102 ffdhe4096 0103 ffdhe6144 0104 ffdhe8192
            0200 MLKEM512 0201 MLKEM768 0202 MLKEM1024
            11eb SecP256r1MLKEM768 11ec X25519MLKEM768 11ed SecP384r1MLKEM1024
            """);

    private static final Map<Integer, String> SCHEMES = table("""
            0201 rsa_pkcs1_sha1 0202 dsa_sha1 0203 ecdsa_sha1 0301 rsa_sha224 0302 dsa_sha224 0303 ecdsa_sha224
            0401 rsa_pkcs1_sha256 0402 dsa_sha256 0403 ecdsa_secp256r1_sha256
            0501 rsa_pkcs1_sha384 0503 ecdsa_secp384r1_sha384 0601 rsa_pkcs1_sha512 0603 ecdsa_secp521r1_sha512
            0804 rsa_pss_rsae_sha256 0805 rsa_pss_rsae_sha384 0806 rsa_pss_rsae_sha512 0807 ed25519 0808 ed448
            0809 rsa_pss_pss_sha256 080a rsa_pss_pss_sha384 080b rsa_pss_pss_sha512
            """);

    private static final Map<Integer, String> SUITES = table("""
            1301 TLS_AES_128_GCM_SHA256 1302 TLS_AES_256_GCM_SHA384 1303 TLS_CHACHA20_POLY1305_SHA256
            1304 TLS_AES_128_CCM_SHA256 1305 TLS_AES_128_CCM_8_SHA256
            00ff TLS_EMPTY_RENEGOTIATION_INFO_SCSV 5600 TLS_FALLBACK_SCSV
            0004 SSL_RSA_WITH_RC4_128_MD5 0005 SSL_RSA_WITH_RC4_128_SHA 000a SSL_RSA_WITH_3DES_EDE_CBC_SHA
            0016 SSL_DHE_RSA_WITH_3DES_EDE_CBC_SHA
            c007 TLS_ECDHE_ECDSA_WITH_RC4_128_SHA c008 TLS_ECDHE_ECDSA_WITH_3DES_EDE_CBC_SHA
            c011 TLS_ECDHE_RSA_WITH_RC4_128_SHA c012 TLS_ECDHE_RSA_WITH_3DES_EDE_CBC_SHA
            cca8 TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256 cca9 TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256
            ccaa TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256
            """);

    static {
        aes("RSA", 0x002f, 0x0035, 0x003c, 0x003d, 0x009c);
        aes("DHE_DSS", 0x0032, 0x0038, 0x0040, 0x006a, 0x00a2);
        aes("DHE_RSA", 0x0033, 0x0039, 0x0067, 0x006b, 0x009e);
        aes("ECDH_ECDSA", 0xc004, 0xc005, 0xc025, 0xc026, 0xc02d);
        aes("ECDHE_ECDSA", 0xc009, 0xc00a, 0xc023, 0xc024, 0xc02b);
        aes("ECDH_RSA", 0xc00e, 0xc00f, 0xc029, 0xc02a, 0xc031);
        aes("ECDHE_RSA", 0xc013, 0xc014, 0xc027, 0xc028, 0xc02f);
    }

    private IanaNames() {}

    static String protocol(int code) {
        return name(PROTOCOLS, code);
    }

    static String suite(int code) {
        return name(SUITES, code);
    }

    static boolean hasSuite(String name) {
        return SUITES.containsValue(name);
    }

    static String group(int code) {
        return name(GROUPS, code);
    }

    static String signatureScheme(int code) {
        return name(SCHEMES, code);
    }

    private static String name(Map<Integer, String> table, int code) {
        String name = table.get(code);
        return name != null ? name : "0x" + Integer.toHexString(0x10000 | code).substring(1);
    }

    /** The six AES suites of one key exchange. */
    private static void aes(String exchange, int cbc128, int cbc256, int cbc128Sha2, int cbc256Sha2, int gcm128) {
        String prefix = "TLS_" + exchange + "_WITH_AES_";
        SUITES.put(cbc128, prefix + "128_CBC_SHA");
        SUITES.put(cbc256, prefix + "256_CBC_SHA");
        SUITES.put(cbc128Sha2, prefix + "128_CBC_SHA256");
        SUITES.put(cbc256Sha2, prefix + (exchange.startsWith("EC") ? "256_CBC_SHA384" : "256_CBC_SHA256"));
        SUITES.put(gcm128, prefix + "128_GCM_SHA256");
        SUITES.put(gcm128 + 1, prefix + "256_GCM_SHA384");
    }

    private static Map<Integer, String> table(String pairs) {
        Map<Integer, String> table = new HashMap<>();
        String[] words = pairs.strip().split("\\s+", -1);
        for (int i = 0; i < words.length; i += 2) {
            table.put(Integer.parseInt(words[i], 16), words[i + 1]);
        }
        return table;
    }
}
