package dev.jsse.internal.material.format;

import java.nio.charset.StandardCharsets;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.HexFormat;

/**
 * Tells from a PKCS#12 file's lengths whether it can hold a certificate that the JDK has not shown. Looking for one
 * loads Bouncy Castle and derives the keys again, which adds about 0.2 s to a context that loads in 0.5 s.
 */
final class Pkcs12SizeCheck {

    private static final String ENCRYPTED_DATA = text("06092a864886f70d010706");
    private static final String PLAIN_CERTIFICATE = text("060b2a864886f70d010c0a0103");
    private static final String LONG_SEQUENCE = text("3082");

    /** The wrapping of one certificate takes about 300 bytes, and the smallest CA in its own bag over 300 more. */
    private static final int MAX_BAG_OVERHEAD = 400;

    private Pkcs12SizeCheck() {}

    /** True unless the certificates are in one encrypted part, which those that were seen fill. */
    static boolean mayHideCertificate(byte[] file, Contents seen) {
        String bytes = new String(file, StandardCharsets.ISO_8859_1);
        int type = bytes.indexOf(ENCRYPTED_DATA);
        if (type != bytes.lastIndexOf(ENCRYPTED_DATA)
                || !bytes.startsWith(LONG_SEQUENCE, type - 4)
                || bytes.contains(PLAIN_CERTIFICATE)) {
            return true;
        }
        int room = bytes.charAt(type - 2) << 8 | bytes.charAt(type - 1);
        try {
            for (X509Certificate certificate : seen.allCertificates()) {
                room -= certificate.getEncoded().length;
            }
        } catch (CertificateEncodingException e) {
            return true;
        }
        return room < 0 || room > MAX_BAG_OVERHEAD;
    }

    private static String text(String hex) {
        return new String(HexFormat.of().parseHex(hex), StandardCharsets.ISO_8859_1);
    }
}
