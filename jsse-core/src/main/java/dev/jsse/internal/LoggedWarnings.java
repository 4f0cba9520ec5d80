package dev.jsse.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the first warnings for {@code jsse.check-strict}, whatever the log's level is. Every warning of ours passes
 * through here, which a test of the architecture enforces.
 */
public final class LoggedWarnings {

    private static final int MAX_KEPT = 20;
    private static final List<String> KEPT = new ArrayList<>();

    private LoggedWarnings() {}

    /** A logger whose warnings and errors are kept. */
    public static System.Logger logger(String name) {
        return new RecordingLogger(System.getLogger(name));
    }

    /** Returns the warning, for a caller that logs with another library. */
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

    private record RecordingLogger(System.Logger target) implements System.Logger {

        @Override
        public String getName() {
            return target.getName();
        }

        @Override
        public boolean isLoggable(Level level) {
            return target.isLoggable(level);
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable thrown) {
            keep(level, message);
            target.log(level, bundle, message, thrown);
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... values) {
            keep(level, format);
            target.log(level, bundle, format, values);
        }

        private static void keep(Level level, String message) {
            if (level.getSeverity() >= Level.WARNING.getSeverity()) {
                LoggedWarnings.record(message);
            }
        }
    }
}
