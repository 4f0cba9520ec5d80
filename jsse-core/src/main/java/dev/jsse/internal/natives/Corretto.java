package dev.jsse.internal.natives;

import dev.jsse.internal.Warnings;
import java.lang.System.Logger.Level;
import java.security.Provider;
import java.security.Security;

/**
 * Puts the Amazon Corretto Crypto Provider first in the JVM's list. It stays there when a context or an application
 * closes, since any other code in the JVM may have come to use it. The caller holds a lock.
 */
final class Corretto {

    static final String NAME = "AmazonCorrettoCryptoProvider";

    private static boolean installedHere;

    private Corretto() {}

    /** Loads the native code and runs its self-test, unless the JVM has the provider already. */
    static void check(Class<?> type) throws ReflectiveOperationException {
        Provider provider = Security.getProvider(NAME);
        Object tested = provider != null ? provider : type.getField("INSTANCE").get(null);
        tested.getClass().getMethod("assertHealthy").invoke(tested);
    }

    /** Where the application has installed it, the place that it chose is kept. */
    static void install(Class<?> type) {
        if (Security.getProvider(NAME) != null) {
            return;
        }
        try {
            type.getMethod("install").invoke(null);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The Corretto provider passed its self-test, but can't be installed", e);
        }
        installedHere = true;
        Warnings.LOG.log(
                Level.INFO,
                "The Amazon Corretto Crypto Provider is now the JVM's first provider. This is JVM-wide: it serves all"
                        + " cryptography that names no provider. ssl.native-crypto=off prevents it.");
    }

    static void withdraw() {
        if (installedHere) {
            installedHere = false;
            Security.removeProvider(NAME);
        }
    }
}
