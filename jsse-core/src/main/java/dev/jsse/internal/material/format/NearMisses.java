package dev.jsse.internal.material.format;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Works back from a password as it arrived to what its user may have written. */
final class NearMisses {

    /** A password to try, with the explanation if it works. The explanation shows no part of it. */
    record Miss(String password, String cause, String fix) {
        @Override
        public String toString() {
            return cause;
        }
    }

    private static final String QUOTE = "Put it in quotes in the YAML file.";
    private static final int MOST_ZEROS = 8;

    private NearMisses() {}

    static List<Miss> of(String text) {
        List<Miss> misses = new ArrayList<>();
        misses.add(new Miss("", "It has no password.", "Remove this setting, or leave it empty."));
        String trim = "Remove it where the password is kept; 'echo' and most editors add a newline.";
        for (String trimmed : List.of(text.replaceFirst("\\r?\\n\\z", ""), text.stripTrailing())) {
            misses.add(new Miss(trimmed, "It would without its trailing newline or space.", trim));
        }
        misses.add(new Miss(
                text.replaceAll("[\\uFEFF\\u200B\\u00A0]", "").strip(),
                "It would without the white space or invisible characters around it.",
                "Remove them where the password is kept."));
        misses.add(new Miss(
                text + "\n",
                "It would with a trailing newline.",
                "The file was made with one: add it, or change the file's password."));
        misses.add(new Miss(
                text.replaceFirst("^([\"'])(.*)\\1$", "$2"),
                "It would without the quotes around it.",
                "Remove them: properties and environment files keep quotes as part of the value."));
        misses.add(new Miss(
                new String(text.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8),
                "It would if its UTF-8 had not been read as ISO 8859-1.",
                "In a properties file write its non-ASCII letters as \\uXXXX escapes, or use YAML."));
        flags(text).forEach(flag -> misses.add(new Miss(flag, "YAML read it as a boolean, which changed it.", QUOTE)));
        numbers(text)
                .forEach(number -> misses.add(new Miss(number, "YAML read it as a number, which changed it.", QUOTE)));
        Set<String> seen = new HashSet<>(Set.of(text));
        return misses.stream().filter(miss -> seen.add(miss.password())).toList();
    }

    private static List<String> flags(String text) {
        return switch (text) {
            case "true" -> List.of("yes", "on", "Yes", "On", "True", "YES", "ON", "TRUE");
            case "false" -> List.of("no", "off", "No", "Off", "False", "NO", "OFF", "FALSE");
            default -> List.of();
        };
    }

    private static List<String> numbers(String text) {
        boolean negative = text.startsWith("-");
        String digits = negative ? text.substring(1) : text;
        List<String> forms = new ArrayList<>();
        if (digits.matches("\\d{1,40}")) {
            wholeNumbers(new BigInteger(digits), forms);
        } else if (digits.matches("\\d{1,20}\\.\\d{1,20}(E-?\\d{1,3})?")) {
            fractions(new BigDecimal(digits).stripTrailingZeros(), forms);
        } else {
            return forms;
        }
        forms.add("+" + digits);
        return negative ? forms.stream().map(form -> "-" + form).toList() : forms;
    }

    private static void wholeNumbers(BigInteger number, List<String> forms) {
        for (int zeros = 1; zeros <= MOST_ZEROS; zeros++) {
            forms.add("0".repeat(zeros) + number.toString(8));
        }
        String hex = number.toString(16);
        for (String prefix : List.of("0x", "0x0", "0x00")) {
            forms.add(prefix + hex);
            forms.add(prefix + hex.toUpperCase(Locale.ROOT));
        }
        forms.add("0b" + number.toString(2));
        String decimal = number.toString();
        for (int group = 2; group <= 4; group++) {
            forms.add(decimal.replaceAll("(?<=\\d)(?=(\\d{" + group + "})+$)", "_"));
        }
        for (int i = 1; i <= decimal.length(); i++) {
            forms.add(decimal.substring(0, i) + "_" + decimal.substring(i));
        }
        if (number.bitLength() < Integer.SIZE) {
            // YAML 1.1 counts 12:30 in base sixty.
            int value = number.intValue();
            forms.add(String.format(Locale.ROOT, "%d:%02d", value / 60, value % 60));
            forms.add(String.format(Locale.ROOT, "%d:%02d:%02d", value / 3600, value / 60 % 60, value % 60));
        }
    }

    private static void fractions(BigDecimal number, List<String> forms) {
        String plain = number.toPlainString();
        String pointed = plain.contains(".") ? plain : plain + ".";
        for (int zeros = 0; zeros <= 4; zeros++) {
            forms.add(pointed + "0".repeat(zeros));
            forms.add("0".repeat(zeros + 1) + plain);
        }
        forms.add(pointed.replaceFirst("^0\\.", "."));
        // The same value with the exponent's letter in each place: 1.5e3, 15e2, 150e1.
        for (int shift = -3; shift < Math.min(number.precision(), 4); shift++) {
            int exponent = shift - number.scale();
            String mantissa = number.scaleByPowerOfTen(-exponent).toPlainString();
            for (String letter : List.of("e", "E", "e+", "e0")) {
                forms.add(mantissa + letter + exponent);
            }
        }
    }
}
