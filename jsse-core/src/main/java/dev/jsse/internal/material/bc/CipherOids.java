package dev.jsse.internal.material.bc;

import java.util.HashMap;
import java.util.Map;

/** OpenSSL's names for the ciphers that PBES2 identifies by OID. */
final class CipherOids {

    private static final Map<String, String> NAMES = new HashMap<>();

    static {
        for (int size = 0; size < 3; size++) {
            int bits = 128 + 64 * size;
            add("AES-" + bits, "2.16.840.1.101.3.4.1.", 20 * size + 1, "ECB", "CBC", "OFB", "CFB", "WRAP");
            add("AES-" + bits, "2.16.840.1.101.3.4.1.", 20 * size + 8, "WRAP-PAD");
            add("ARIA-" + bits, "1.2.410.200046.1.1.", 5 * size + 1, "ECB", "CBC", "CFB", "OFB", "CTR");
            add("CAMELLIA-" + bits, "1.2.392.200011.61.1.1.1.", size + 2, "CBC");
            add("CAMELLIA-" + bits, "0.3.4401.5.3.1.9.", 20 * size + 1, "ECB", "CBC", "OFB", "CFB");
            add("CAMELLIA-" + bits, "0.3.4401.5.3.1.9.", 20 * size + 9, "CTR");
        }
        add("SM4", "1.2.156.10197.1.104.", 1, "ECB", "CBC", "OFB", "CFB");
        add("SM4", "1.2.156.10197.1.104.", 7, "CTR");
        add("SEED", "1.2.410.200004.1.", 3, "ECB", "CBC", "CFB", "OFB");
        add("DES", "1.3.14.3.2.", 6, "ECB", "CBC", "OFB", "CFB");
        NAMES.put("1.3.14.3.2.17", "DES-EDE-ECB");
        NAMES.put("1.2.840.113549.3.7", "DES-EDE3-CBC");
        NAMES.put("1.2.840.113549.1.9.16.3.6", "DES-EDE3-WRAP");
        NAMES.put("1.2.840.113549.3.2", "RC2-CBC");
        NAMES.put("1.2.840.113549.3.4", "RC4");
        NAMES.put("1.3.6.1.4.1.3029.1.2", "BF-CBC");
        NAMES.put("1.2.840.113533.7.66.10", "CAST5-CBC");
    }

    private CipherOids() {}

    /** An identifier that is not known stands for itself. */
    static String name(String id) {
        return NAMES.getOrDefault(id, id);
    }

    private static void add(String cipher, String branch, int first, String... modes) {
        for (int i = 0; i < modes.length; i++) {
            NAMES.put(branch + (first + i), cipher + "-" + modes[i]);
        }
    }
}
