package dev.jsse.internal;

/** Where warnings go while something loads. A reload gathers them, to log only those that are new. */
@FunctionalInterface
public interface Warnings {

    System.Logger LOG = LoggedWarnings.logger("dev.jsse");

    /** Logs each warning at once. */
    static Warnings logged() {
        return message -> LOG.log(System.Logger.Level.WARNING, message);
    }

    void add(String message);

    default void add(Setting setting, String message) {
        add(setting + ": " + message);
    }
}
