package dev.jsse.spring.boot.internal.binding;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.spring.boot.internal.binding.PropertySchema.Field;
import dev.jsse.spring.boot.internal.binding.PropertySchema.Shape;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;

/**
 * Finds our spelling of one key, however it was written: dashed, in camel case, in Camel's way, or as an environment
 * variable. Boot's binder goes the other way, from a key to its spellings. So it can't tell a mistyped variable from
 * someone else's, and it misses one that has an underscore for only some of the dashes.
 */
public final class PropertyNameParser {

    /** What is wrong with a name, other than that it is unknown. */
    private record Problem(String cause, String fix) {}

    private final ConfigurationPropertyName name;
    private final Collection<String> contextNames;
    private final StringBuilder path = new StringBuilder();
    private Field last;
    private int next;
    private boolean camelList;
    private @Nullable String contextName;
    private @Nullable Problem problem;

    /**
     * Reads the elements of a name from {@code start} on, as a key below {@code ssl}.
     *
     * @param contextNames the names of contexts so far
     */
    PropertyNameParser(ConfigurationPropertyName name, int start, Field root, Collection<String> contextNames) {
        this.name = name;
        this.next = start;
        this.contextNames = contextNames;
        this.last = root;
        path.append(root.name());
        read();
    }

    /** A name with no letter case and no separators, as all spellings of it agree. */
    public static String normalize(String name) {
        return name.replace("-", "").replace("_", "").replace(".", "").toLowerCase(Locale.ROOT);
    }

    /** The one of these names that is meant. An environment variable can't spell a dash or a capital. */
    public static Optional<String> find(String written, Collection<String> names) {
        return names.stream()
                .filter(name -> normalize(name).equals(normalize(written)))
                .findFirst();
    }

    boolean isKnown() {
        return atEnd();
    }

    /** Our spelling, as far as the name is known. */
    String key() {
        return path.toString();
    }

    /** The context under {@code ssl.contexts} that the key belongs to. */
    @Nullable
    String contextName() {
        return contextName;
    }

    /** Whether a list was spelled Camel's way. */
    boolean isCamelList() {
        return camelList;
    }

    /** Whether the key names a group, or a list of groups, which has no value of its own. */
    boolean isGroup() {
        return last.isGroup();
    }

    /** The key that was most likely meant. */
    String suggestion() {
        return !atEnd() && problem == null ? path + "." + nearest() : key();
    }

    /** For a name that is not known. The phrase says where it stands. */
    TlsConfigurationException error(String where) {
        return problem == null
                ? Setting.property(name.toString())
                        .error("This property is unknown" + where + ".", "Did you mean " + suggestion() + "?")
                : Setting.property(key()).error(problem.cause() + where + ".", problem.fix());
    }

    /** Stops at the first element that does not fit. */
    private void read() {
        while (problem == null && !atEnd()) {
            Field field = last.isGroup() ? field() : null;
            if (field == null) {
                problem = last.isGroup() ? null : keysBelowAValue();
                return;
            }
            last = field;
            path.append('.').append(field.name());
            if (field.shape() == Shape.MAP && !atEnd()) {
                context();
            } else if (field.shape() == Shape.LIST) {
                listItem();
            }
        }
    }

    private Problem keysBelowAValue() {
        boolean list = last.shape() == Shape.LIST;
        if (!list && name.isNumericIndex(next)) {
            return new Problem(
                    "This takes one value, but has a list",
                    "Write one value. Where it can name several things, separate them by commas.");
        }
        if (name.getElement(next, Form.ORIGINAL).contains("{")) {
            return new Problem("YAML reads an unquoted {{placeholder}} as a map", "Put the value in quotes.");
        }
        return new Problem(
                "This takes " + (list ? "a list" : "one value") + ", but has properties below it",
                "Check the indentation.");
    }

    /** The longest match, since KEY_STORES_0 and CIPHER_SUITES_FILTER begin as other keys do. */
    private @Nullable Field field() {
        Field best = null;
        int bestEnd = next;
        for (Field field : last.fields()) {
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
        next = bestEnd;
        return best;
    }

    private void listItem() {
        int end = last.isGroup() ? -1 : endOf(singular(last));
        if (end >= 0) {
            next = end;
            camelList = true;
        }
        if (!atEnd() && name.getElement(next, Form.ORIGINAL).matches("\\d{1,6}")) {
            path.append('[')
                    .append(Integer.parseInt(name.getElement(next++, Form.ORIGINAL)))
                    .append(']');
        } else if (!atEnd() && last.isGroup()) {
            problem = new Problem(
                    "This takes a list, but has properties right below it",
                    "Start each item with a dash, or give it an index such as [0].");
        }
    }

    /** A name may span several elements only if a file has already spelled it, or a typo would make a new context. */
    private void context() {
        String written = name.getElement(next, Form.ORIGINAL);
        contextName = contextNames.stream()
                .filter(candidate -> endOf(candidate) >= 0)
                .max(Comparator.comparingInt(this::endOf))
                .orElse(written);
        if (contextName.matches("[A-Za-z0-9][\\w-]*")) {
            next = endOf(contextName);
            path.append('.').append(contextName);
        } else {
            problem = new Problem(
                    "'" + Text.printable(written) + "' can't name a context", "Use letters, digits and dashes.");
        }
    }

    /** Where a name ends if the next elements spell it, or -1. */
    private int endOf(String wanted) {
        String rest = normalize(wanted);
        for (int i = next; i < name.getNumberOfElements(); i++) {
            // Boot leaves an element in brackets as it is written.
            String element = normalize(name.getElement(i, Form.UNIFORM));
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

    /** What was written may be mistyped, lack its first groups, be cut short, or all three. */
    private String nearest() {
        String written = normalize(name.subName(next).toString());
        List<String> keys = last.leaves().keySet().stream()
                .sorted(Comparator.comparingInt(String::length))
                .toList();
        Map<String, String> forms = new LinkedHashMap<>();
        keys.forEach(key -> forms.putIfAbsent(normalize(key), key));
        for (int most : new int[] {Integer.MAX_VALUE, written.length()}) {
            for (String key : keys) {
                int from = 0;
                do {
                    String tail = normalize(key.substring(from));
                    forms.putIfAbsent(tail.substring(0, Math.min(most, tail.length())), key);
                    from = key.indexOf('.', from) + 1;
                } while (from > 0);
            }
        }
        return Text.nearest(written, forms.keySet()).map(forms::get).orElseThrow();
    }
}
