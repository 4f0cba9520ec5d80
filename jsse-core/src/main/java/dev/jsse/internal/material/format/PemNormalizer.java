package dev.jsse.internal.material.format;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Undoes what editors, shells and secret stores do to PEM and base64. */
final class PemNormalizer {

    private static final Pattern ESCAPE = Pattern.compile(
            "\\\\{1,8}(?:([nrt])|u00(\\p{XDigit}{2})|(?=/))|%(0[AaDd]|2[0BbCcFf]|3[AaDd])|&#(?:1[03]|x0?[AaDd]);");

    private PemNormalizer() {}

    /**
     * The ASCII in the bytes, with escapes resolved. All that matters in PEM is ASCII, which in UTF-16 and UTF-32 is
     * padded with zeros. So no encoding has to be guessed, and files of different encodings may have been joined.
     */
    static String of(byte[] bytes) {
        String text = ascii(bytes);
        if (text.indexOf('\\') < 0 && text.indexOf('%') < 0 && !text.contains("&#")) {
            return text;
        }
        return ESCAPE.matcher(text).replaceAll(escape -> {
            String code = escape.group(2) != null ? escape.group(2) : escape.group(3);
            if (code != null) {
                return Matcher.quoteReplacement(Character.toString(Integer.parseInt(code, 16)));
            }
            return escape.group().endsWith("\\") ? "" : "\n";
        });
    }

    /** Null unless the text is base64, in either alphabet, with nothing but layout and quotes around its lines. */
    static byte @Nullable [] fromBase64(CharSequence text) {
        byte[] digits = new byte[text.length()];
        int length = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > ' ' && "\\\"'".indexOf(c) < 0) {
                digits[length++] = (byte) (c == '-' ? '+' : c == '_' ? '/' : c);
            }
        }
        try {
            ByteBuffer decoded = Base64.getDecoder().decode(ByteBuffer.wrap(digits, 0, length));
            return length == 0 ? null : Arrays.copyOf(decoded.array(), decoded.limit());
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    private static String ascii(byte[] bytes) {
        byte[] kept = new byte[bytes.length];
        int length = 0;
        for (byte b : bytes) {
            if (b != 0) {
                kept[length++] = b == '\n' || b == '\r' ? (byte) '\n' : b < ' ' ? (byte) ' ' : b;
            }
        }
        return new String(kept, 0, length, StandardCharsets.US_ASCII);
    }
}
