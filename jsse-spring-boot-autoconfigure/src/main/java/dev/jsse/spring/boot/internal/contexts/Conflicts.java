package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.internal.Setting;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The messages for two conflicting TLS configurations. */
public final class Conflicts {

    private static final Log LOG = LogFactory.getLog(Conflicts.class);

    private Conflicts() {}

    public static TlsConfigurationException error(Setting ours, String other, String subject) {
        return ours.error(
                other + " and this " + (ours.path().startsWith("ssl.component.") ? "component" : "setting")
                        + " both configure " + subject + ".",
                "Remove the first and say what you need in the context, or turn the second off.");
    }

    public static void warnNotReached(Setting ours, String other) {
        LOG.warn(LoggedWarnings.record(ours + " does not reach " + other
                + ", which has only the TLS settings that the application gives it."));
    }

    public static void warnReplaced(Setting ours, String other) {
        LOG.warn(LoggedWarnings.record(ours + " replaces " + other + "."));
    }
}
