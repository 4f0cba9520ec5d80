package dev.jsse.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Helps to word messages. */
public final class Text {

    private static final int LONGEST = 200;
    private static final int MOST_ITEMS = 8;

    private Text() {}

    /** The candidate with the fewest edits from a name, whatever the letter case. */
    public static Optional<String> nearest(String name, Collection<String> candidates) {
        String wanted = name.toLowerCase(Locale.ROOT);
        return candidates.stream().min(Comparator.comparingInt(c -> distance(wanted, c.toLowerCase(Locale.ROOT))));
    }

    /** Text that someone else chose, such as a certificate's name, made unable to forge or flood a log line. */
    public static String printable(Object value) {
        return printable(value.toString(), LONGEST);
    }

    /** As {@link #printable(Object)}, cut after another number of characters. */
    public static String printable(String text, int longest) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().limit(longest).forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    safe.append(String.format(Locale.ROOT, "\\u%04x", c));
                default -> safe.appendCodePoint(c);
            }
        });
        return text.codePointCount(0, text.length()) > longest ? safe + "..." : safe.toString();
    }

    /** The URL without its credentials, parameters, query and fragment. It may be malformed. */
    public static String urlWithoutSecrets(String url) {
        int start = url.indexOf(':') + 1;
        start += url.startsWith("//", start) ? 2 : 0;
        int end = url.split("[?#;]", 2)[0].length();
        int host = Math.max(start, url.lastIndexOf('@') + 1);
        // With an @ after a ?, there is no telling an unescaped password from a query.
        return url.substring(0, start) + (host > end ? "..." : url.substring(host, end));
    }

    /** The items of a list with commas, stripped and without empty ones. */
    public static List<String> items(String list) {
        return Stream.of(list.split(","))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** The first few items, printable, and how many more there are. */
    public static String some(Collection<?> items) {
        String first =
                items.stream().limit(MOST_ITEMS).map(Text::printable).collect(Collectors.joining(", ", "[", "]"));
        return items.size() > MOST_ITEMS ? first + " and " + (items.size() - MOST_ITEMS) + " more" : first;
    }

    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
