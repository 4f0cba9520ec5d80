package dev.jsse.internal;

import java.util.ArrayList;
import java.util.List;

/** Keeps the first warnings about the configuration for {@code jsse.check-strict}, whatever the log's level is. */
public final class LoggedWarnings {

    private static final int MAX_KEPT = 20;
    private static final List<String> KEPT = new ArrayList<>();

    private LoggedWarnings() {}

    /** Returns the warning, for the caller to log. */
    public static synchronized String record(String warning) {
        if (KEPT.size() < MAX_KEPT && !KEPT.contains(warning)) {
            KEPT.add(warning);
        }
        return warning;
    }

    /** Removes and returns those that were kept. */
    public static synchronized List<String> drain() {
        List<String> warnings = List.copyOf(KEPT);
        KEPT.clear();
        return warnings;
    }
}
