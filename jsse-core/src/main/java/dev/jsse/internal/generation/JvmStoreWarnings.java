package dev.jsse.internal.generation;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.ContextSettings;
import java.io.File;

/** Warns of {@code javax.net.ssl} system properties that do not do what their user expects. */
public final class JvmStoreWarnings {

    private static final String KEY_STORE = "javax.net.ssl.keyStore";
    private static final String TRUST_STORE = "javax.net.ssl.trustStore";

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
        if (!settings.trust().defaultTrust()) {
            return;
        }
        String path = System.getProperty(TRUST_STORE);
        Setting setting = settings.trust().setting();
        if (path != null && !path.equals("NONE") && !(new File(path).isFile() && new File(path).canRead())) {
            warnings.add(
                    setting,
                    "The system property " + TRUST_STORE + " names '" + Text.printable(path)
                            + "', which is no file that can be read, so the JDK trusts its own CAs in its place."
                            + " Correct the path, which can't be a URL or on the class path.");
        } else if (generation.trust().getAcceptedIssuers().length == 0) {
            warnings.add(
                    setting,
                    "The JVM's default trust has no certificate, so every peer is refused. Check the store in "
                            + (path == null ? "the JDK's cacerts, or name one in " : "") + TRUST_STORE + ", and "
                            + TRUST_STORE + "Password, without which a PKCS#12 file seems empty.");
        }
    }
}
