package dev.jsse.spring.boot.internal.binding;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.spring.boot.internal.binding.Schema.Field;
import dev.jsse.spring.boot.internal.binding.Schema.Shape;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;

/**
 * Finds our spelling of one key, however it was written: dashed, in camel case, in Camel's way, or as an environment
 * variable, where a dash and a dot both become an underscore.
 */
public final class KeyParser {

    private final ConfigurationPropertyName name;
    private final String where;
    private final Map<String, String> contextNames;
    private final StringBuilder path = new StringBuilder("ssl");
    private int next;
    private boolean camelList;
    private boolean group;

    /**
     * Reads the key from the element after {@code ssl} on.
     *
     * @param where a phrase that says where the key stands
     * @param contextNames the names of contexts so far, by their plain form; a new one is added
     */
    KeyParser(ConfigurationPropertyName name, int start, String where, Map<String, String> contextNames) {
        this.name = name;
        this.next = start;
        this.where = where;
        this.contextNames = contextNames;
        group(SslProperties.class);
    }

    /** A name with no letter case and no separators, as all spellings of it agree. */
    public static String plain(String name) {
        return name.replace("-", "").replace("_", "").toLowerCase(Locale.ROOT);
    }

    String key() {
        return path.toString();
    }

    /** Whether a list was spelled Camel's way. */
    boolean isCamelList() {
        return camelList;
    }

    /** Whether the key names a group, which has no value of its own. */
    boolean isGroup() {
        return group;
    }

    private void group(Class<?> type) {
        if (atEnd()) {
            group = true;
            return;
        }
        Field field = field(type);
        path.append('.').append(field.name());
        if (field.shape() == Shape.MAP && !atEnd()) {
            path.append('.').append(contextName());
        } else if (field.shape() == Shape.LIST) {
            listItem(field);
        }
        if (field.isGroup()) {
            group(field.type());
        } else if (!atEnd()) {
            boolean braces = name.getElement(next, Form.ORIGINAL).contains("{");
            throw braces
                    ? Setting.property(key())
                            .error(
                                    "YAML reads an unquoted {{placeholder}} as a map" + where + ".",
                                    "Put the value in quotes.")
                    : Setting.property(key())
                            .error(
                                    "This takes " + (field.shape() == Shape.LIST ? "a list" : "one value")
                                            + ", but has keys below it" + where + ".",
                                    "Check the indentation.");
        }
    }

    /** The longest match, since KEY_STORES_0 and CIPHER_SUITES_FILTER begin as other keys do. */
    private Field field(Class<?> type) {
        Field best = null;
        int bestEnd = next;
        for (Field field : Schema.fields(type)) {
            int end = endOf(field.name());
            if (end < 0 && field.name().equals("sni-host-names")) {
                end = endOf(singular(field));
                camelList |= end >= 0;
            }
            if (end > bestEnd) {
                best = field;
                bestEnd = end;
            }
        }
        if (best == null) {
            throw unknown(type);
        }
        next = bestEnd;
        return best;
    }

    private void listItem(Field field) {
        int end = field.isGroup() ? -1 : endOf(singular(field));
        if (end >= 0) {
            next = end;
            camelList = true;
        }
        if (!atEnd() && name.getElement(next, Form.ORIGINAL).matches("\\d{1,6}")) {
            path.append('[')
                    .append(Integer.parseInt(name.getElement(next++, Form.ORIGINAL)))
                    .append(']');
        } else if (!atEnd() && field.isGroup()) {
            throw Setting.property(key())
                    .error(
                            "This takes a list, but has keys right below it" + where + ".",
                            "Start each item with a dash, or give it an index such as [0].");
        }
    }

    /** A name may span several elements only if a file has already spelled it, or a typo would make a new context. */
    private String contextName() {
        String known = contextNames.values().stream()
                .filter(candidate -> endOf(candidate) >= 0)
                .max(Comparator.comparingInt(this::endOf))
                .orElse(null);
        if (known != null) {
            next = endOf(known);
            return known;
        }
        String written = name.getElement(next++, Form.ORIGINAL);
        if (!written.matches("[A-Za-z0-9][\\w-]*")) {
            throw Setting.property(key())
                    .error(
                            "'" + Text.printable(written) + "' can't name a context" + where + ".",
                            "Use letters, digits and dashes.");
        }
        contextNames.put(plain(written), written);
        return written;
    }

    /** Where a name ends if the next elements spell it, or -1. */
    private int endOf(String wanted) {
        String rest = plain(wanted);
        for (int i = next; i < name.getNumberOfElements(); i++) {
            String element = name.getElement(i, Form.UNIFORM);
            if (element.isEmpty() || !rest.startsWith(element)) {
                return -1;
            }
            rest = rest.substring(element.length());
            if (rest.isEmpty()) {
                return i + 1;
            }
        }
        return -1;
    }

    private boolean atEnd() {
        return next == name.getNumberOfElements();
    }

    private static String singular(Field field) {
        return field.name().endsWith("s")
                ? field.name().substring(0, field.name().length() - 1)
                : field.name();
    }

    private TlsConfigurationException unknown(Class<?> type) {
        String rest = name.subName(next).toString();
        List<String> below = new ArrayList<>();
        collect(type, "", below);
        // A key further down, or one that was cut short, is more likely meant than one that merely looks alike.
        String nearest = below.stream()
                .filter(key -> key.endsWith("." + rest) || plain(key).startsWith(plain(rest)))
                .min(Comparator.comparingInt(String::length))
                .or(() -> Text.nearest(rest, below))
                .orElseThrow();
        return Setting.property(name.toString())
                .error("This key is unknown" + where + ".", "Did you mean " + path + "." + nearest + "?");
    }

    private static void collect(Class<?> type, String prefix, List<String> keys) {
        for (Field field : Schema.fields(type)) {
            if (field.isGroup() && field.shape() == Shape.ONE) {
                collect(field.type(), prefix + field.name() + ".", keys);
            } else {
                keys.add(prefix + field.name());
            }
        }
    }
}
