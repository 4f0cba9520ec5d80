package dev.jsse.internal.material.format;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lists variants of a wrong password, such as without its trailing newline, to explain the mistake. */
final class PasswordHints {

    /** A password to try, with the explanation if it works. The explanation shows no part of it. */
    record Variant(String password, String cause, String fix) {
        @Override
        public String toString() {
            return cause;
        }
    }

    private static final String QUOTE = "Put it in quotes in the YAML file.";

    private PasswordHints() {}

    static List<Variant> of(String text) {
        List<Variant> variants = new ArrayList<>();
        variants.add(new Variant("", "It has no password.", "Remove this setting, or leave it empty."));
        String trim = "Remove it where the password is kept; 'echo' and most editors add a newline.";
        for (String trimmed : List.of(text.replaceFirst("\\r?\\n\\z", ""), text.stripTrailing())) {
            variants.add(new Variant(trimmed, "It would without its trailing newline or space.", trim));
        }
        variants.add(new Variant(
                text.replaceAll("[\\uFEFF\\u200B\\u00A0]", "").strip(),
                "It would without the white space or invisible characters around it.",
                "Remove them where the password is kept."));
        variants.add(new Variant(
                text + "\n",
                "It would with a trailing newline.",
                "The file was made with one: add it, or change the file's password."));
        variants.add(new Variant(
                text.replaceFirst("^([\"'])(.*)\\1$", "$2"),
                "It would without the quotes around it.",
                "Remove them: properties and environment files keep quotes as part of the value."));
        variants.add(new Variant(
                new String(text.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8),
                "It would if its UTF-8 had not been read as ISO 8859-1.",
                "In a properties file write its non-ASCII letters as \\uXXXX escapes, or use YAML."));
        yamlBooleans(text)
                .forEach(
                        flag -> variants.add(new Variant(flag, "YAML read it as a boolean, which changed it.", QUOTE)));
        Set<String> seen = new HashSet<>(Set.of(text));
        return variants.stream().filter(variant -> seen.add(variant.password())).toList();
    }

    private static List<String> yamlBooleans(String text) {
        return switch (text) {
            case "true" -> List.of("yes", "on", "Yes", "On", "True", "YES", "ON", "TRUE");
            case "false" -> List.of("no", "off", "No", "Off", "False", "NO", "OFF", "FALSE");
            default -> List.of();
        };
    }
}
