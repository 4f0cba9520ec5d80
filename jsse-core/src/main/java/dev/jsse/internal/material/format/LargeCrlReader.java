package dev.jsse.internal.material.format;

import dev.jsse.internal.material.resource.ResourceOrigin;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.security.cert.CRLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * Reads a large file that holds only CRLs, in DER or in plain PEM, without a copy of it. The general readers make
 * several, and the JDK an object of each field.
 */
final class LargeCrlReader {

    private static final int MIN_BYTES = 64 * 1024;
    private static final byte[] BEGIN = "-----BEGIN X509 CRL-----".getBytes(StandardCharsets.US_ASCII);
    private static final byte[] END = "-----END X509 CRL-----".getBytes(StandardCharsets.US_ASCII);

    private LargeCrlReader() {}

    /** Returns false for any other content. A damaged CRL is refused here, since it could fill the heap there. */
    static boolean read(byte[] bytes, ResourceOrigin origin, Contents contents) {
        if (bytes.length < MIN_BYTES) {
            return false;
        }
        List<CompactCrl> crls = new ArrayList<>();
        try {
            for (InputStream der : bytes[0] == '0' ? List.of(new ByteArrayInputStream(bytes)) : pemBlocks(bytes)) {
                do {
                    CompactCrl crl = CompactCrl.read(der);
                    if (crl == null) {
                        return false;
                    }
                    crls.add(crl);
                } while (hasMore(der));
            }
        } catch (IOException | CRLException | RuntimeException e) {
            throw FormatErrors.damaged(origin);
        }
        return contents.crls().addAll(crls);
    }

    /** Skips white space and zeros, such as a line end that a tool added. */
    private static boolean hasMore(InputStream in) throws IOException {
        int next;
        do {
            in.mark(1);
            next = in.read();
        } while (next == 0 || Character.isWhitespace(next));
        in.reset();
        return next >= 0;
    }

    /** The content of each block, or none if there is anything else in the text. */
    private static List<InputStream> pemBlocks(byte[] text) throws IOException {
        List<InputStream> blocks = new ArrayList<>();
        int at = 0;
        while (at < text.length) {
            if (Character.isWhitespace(text[at])) {
                at++;
                continue;
            }
            if (!startsWith(text, at, BEGIN)) {
                return List.of();
            }
            int start = at + BEGIN.length;
            int end = start;
            while (end < text.length && isBase64OrSpace(text[end])) {
                end++;
            }
            if (text.length - end < END.length) {
                throw new IOException("Cut short");
            }
            if (!startsWith(text, end, END)) {
                return List.of();
            }
            blocks.add(new BufferedInputStream(
                    Base64.getMimeDecoder().wrap(new ByteArrayInputStream(text, start, end - start))));
            at = end + END.length;
        }
        return blocks;
    }

    private static boolean startsWith(byte[] text, int at, byte[] marker) {
        return Arrays.equals(text, at, Math.min(at + marker.length, text.length), marker, 0, marker.length);
    }

    private static boolean isBase64OrSpace(byte c) {
        return c > 0 && (Character.isLetterOrDigit(c) || Character.isWhitespace(c) || c == '+' || c == '/' || c == '=');
    }
}
