package dev.jsse.internal.acme;

import dev.jsse.internal.LoggedWarnings;
import dev.jsse.internal.settings.AcmeSettings;
import java.lang.System.Logger.Level;

/** Logs each step of an order, prefixed with the setting's name. */
final class AcmeLog {

    static final System.Logger LOG = LoggedWarnings.logger("dev.jsse.acme");

    private AcmeLog() {}

    static void info(AcmeSettings settings, String line) {
        LOG.log(Level.INFO, settings + ": " + line);
    }

    static void warn(AcmeSettings settings, String line) {
        LOG.log(Level.WARNING, settings + ": " + line);
    }
}
