package dev.jsse.spring.boot.internal.boot;

import dev.jsse.internal.LoggedWarnings;
import org.apache.commons.logging.LogFactory;

/** Lets a component, which may not use the core's internals, log a warning that {@code jsse.check-strict} sees. */
public final class WarningLog {

    private WarningLog() {}

    public static void warn(Class<?> source, String warning) {
        LogFactory.getLog(source).warn(LoggedWarnings.record(warning));
    }
}
