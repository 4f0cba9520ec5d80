package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;
import java.util.List;
import java.util.regex.Pattern;

/** One list or filter of suites or protocols. */
public sealed interface Selection {

    Setting setting();

    /** Exactly these names, in this order. */
    record Listed(Setting setting, List<String> names) implements Selection {}

    /** The names that match an include, if there is any, and no exclude. */
    record Filtered(Setting setting, List<Pattern> include, List<Pattern> exclude) implements Selection {}
}
