package dev.jsse.internal.policy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.Preset;
import dev.jsse.internal.settings.Selection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks suites or protocols by the first list or filter that decides.
 *
 * @param preset if there is one, the defaults are its own, and no filter reaches beyond them
 */
record Selector(
        String noun,
        List<String> supported,
        List<String> defaults,
        @Nullable Preset preset) {

    /**
     * No wildcard turns these on: suites that authenticate nobody or encrypt nothing, which a JVM need not forbid, and
     * SSLv2Hello, an old form of greeting that servers refuse.
     */
    private static final List<String> ONLY_BY_NAME = List.of("anon", "NULL", "Hello");

    /** The selections stand in order of precedence. The result is never empty. */
    List<String> select(List<Selection> selections, Setting owner) {
        List<String> selected = selections.isEmpty()
                ? defaults
                : apply(selections.get(0), selections.subList(1, selections.size()), owner);
        if (selected.isEmpty()) {
            throw (selections.isEmpty() ? owner : selections.get(0).setting())
                    .error(
                            "No " + noun + " is left enabled.",
                            "List some, or widen the filter, whose patterns must match whole names. "
                                    + (preset == null ? "The provider has " : preset.setting() + " allows ")
                                    + Text.some(includable()) + ".");
        }
        return selected;
    }

    private List<String> apply(Selection selection, List<Selection> rest, Setting owner) {
        if (selection instanceof Selection.Filtered filter) {
            Stream<String> included = filter.include().isEmpty()
                    ? select(rest, owner).stream()
                    : includable().stream().filter(name -> includes(filter.include(), name));
            return included.filter(name -> !matches(filter.exclude(), name)).toList();
        }
        List<String> names = ((Selection.Listed) selection).names();
        for (String name : names) {
            if (!supported.contains(name)) {
                throw unknown(name, selection.setting());
            }
        }
        return names;
    }

    private List<String> includable() {
        return preset == null ? supported : defaults;
    }

    private TlsConfigurationException unknown(String name, Setting setting) {
        List<String> translated = Stream.of(name.split(":", -1))
                .flatMap(part -> supported.stream()
                        .filter(suite -> suite.equals(part)
                                || CipherSuites.openSslName(suite).equals(part)))
                .toList();
        if (!translated.isEmpty() || CipherSuites.looksLikeOpenSsl(name)) {
            return setting.error(
                    "'" + name + "' is in OpenSSL's notation, and Java knows only the standard names.",
                    translated.isEmpty()
                            ? "List such names. The provider has " + Text.some(supported) + "."
                            : "Write " + String.join(", ", translated) + ".");
        }
        return setting.error(
                "The provider has no " + noun + " named '" + name
                        + "', or the JVM's jdk.tls.disabledAlgorithms forbids it.",
                Text.nearest(name, supported)
                        .map(nearest -> "The nearest known name is " + nearest + ".")
                        .orElse("Remove it."));
    }

    private static boolean includes(List<String> patterns, String name) {
        return patterns.stream()
                .anyMatch(pattern -> name.matches(pattern)
                        && ONLY_BY_NAME.stream().allMatch(word -> !name.contains(word) || pattern.contains(word)));
    }

    private static boolean matches(List<String> patterns, String name) {
        return patterns.stream().anyMatch(name::matches);
    }
}
