package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;
import java.util.List;

/** One list or filter of suites or protocols. */
public sealed interface Selection {

    Setting setting();

    /** Exactly these names, in this order. */
    record Listed(Setting setting, List<String> names) implements Selection {}

    /** The names that match an include, if there is any, and no exclude. Patterns are kept as text, which compares. */
    record Filtered(Setting setting, List<String> include, List<String> exclude) implements Selection {}
}
