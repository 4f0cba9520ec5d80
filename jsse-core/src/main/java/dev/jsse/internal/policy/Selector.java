package dev.jsse.internal.policy;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.Selection;
import java.util.List;
import java.util.stream.Stream;

/** Picks suites or protocols by the first list or filter that decides. */
record Selector(String noun, List<String> supported, List<String> defaults) {

    /** The selections stand in order of precedence. The result is never empty. */
    List<String> select(List<Selection> selections, Setting owner) {
        List<String> selected = selections.isEmpty()
                ? defaults
                : apply(selections.get(0), selections.subList(1, selections.size()), owner);
        if (selected.isEmpty()) {
            throw (selections.isEmpty() ? owner : selections.get(0).setting())
                    .error(
                            "No " + noun + " is left enabled.",
                            "List some, or widen the filter, whose patterns must match whole names. The provider has "
                                    + Text.some(supported) + ".");
        }
        return selected;
    }

    private List<String> apply(Selection selection, List<Selection> rest, Setting owner) {
        if (selection instanceof Selection.Filtered filter) {
            Stream<String> included = filter.include().isEmpty()
                    ? select(rest, owner).stream()
                    : supported.stream().filter(name -> matches(filter.include(), name));
            return included.filter(name -> !matches(filter.exclude(), name)).toList();
        }
        List<String> names = ((Selection.Listed) selection).names();
        for (String name : names) {
            if (!supported.contains(name)) {
                throw selection
                        .setting()
                        .error(
                                "The provider has no " + noun + " named '" + name
                                        + "', or the JVM's jdk.tls.disabledAlgorithms forbids it.",
                                Text.nearest(name, supported)
                                        .map(nearest -> "The nearest known name is " + nearest + ".")
                                        .orElse("Remove it."));
            }
        }
        return names;
    }

    private static boolean matches(List<String> patterns, String name) {
        return patterns.stream().anyMatch(name::matches);
    }
}
