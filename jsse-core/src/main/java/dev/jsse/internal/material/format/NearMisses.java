package dev.jsse.internal.material.format;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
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
}
