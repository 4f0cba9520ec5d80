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
        boolean component = ours.path().startsWith("ssl.component.");
        String instead = ReplacementProperties.of(other)
                .map(property -> "set " + property + " in the TLS context")
                .orElse("configure the TLS context");
        return ours.error(
                other + " and this " + (component ? "component" : "setting") + " both configure " + subject + ".",
                "Remove " + inSentence(other) + " and " + instead + " instead, or "
                        + (component ? "turn off " : "remove ") + ours.path() + ".");
    }

    private static String inSentence(String phrase) {
        return phrase.matches("(?s)(The|An?) .*")
                ? Character.toLowerCase(phrase.charAt(0)) + phrase.substring(1)
                : phrase;
    }

    public static void warnNotReached(Setting ours, String other) {
        LOG.warn(LoggedWarnings.record(ours + " does not configure " + other
                + ", which has only the TLS settings that the application gives it."));
    }

    public static void warnReplaced(Setting ours, String other) {
        LOG.warn(LoggedWarnings.record(ours + " replaces " + other + "."));
    }
}
