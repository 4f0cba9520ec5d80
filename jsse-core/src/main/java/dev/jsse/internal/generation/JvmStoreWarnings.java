package dev.jsse.internal.generation;

import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.ContextSettings;

/** Warns of {@code javax.net.ssl} system properties that do not do what their user expects. */
public final class JvmStoreWarnings {

    private static final String KEY_STORE = "javax.net.ssl.keyStore";
    private static final String TRUST_STORE = JvmTrustStore.PROPERTY;

    private JvmStoreWarnings() {}

    /** For a context that may be a client. */
    public static void aboutKeys(ContextSettings settings, Warnings warnings) {
        if (settings.keys() == null && !System.getProperty(KEY_STORE, "").isEmpty()) {
            Setting keys = settings.setting().child("keyManagers");
            warnings.add(
                    keys,
                    "The system property " + KEY_STORE + " is set, but only the JVM's own default context reads it, so"
                            + " this one presents no certificate. To present one, set "
                            + keys.child("keyStore").child("resource") + ".");
        }
    }

    /** For a context that checks its peers. */
    public static void aboutTrust(ContextSettings settings, Generation generation, Warnings warnings) {
        if (settings.trust().defaultTrust()
                && generation.trust().getAcceptedIssuers().length == 0
                && JvmTrustStore.problem() == null) {
            warnings.add(
                    settings.trust().setting(),
                    "The JVM's default trust has no certificate, so every peer is refused. Check the store in "
                            + (JvmTrustStore.isNamed() ? "" : "the JDK's cacerts, or name one in ") + TRUST_STORE
                            + ", and "
                            + TRUST_STORE + "Password, without which a PKCS#12 file seems empty.");
        }
    }
}
