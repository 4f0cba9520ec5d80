package dev.jsse.internal.reload;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.generation.KeyWarnings;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Knows which sides of a context are in use, so that a fault of the other side draws no warning. */
final class SideWarnings {

    private static final String KEY_STORE = "javax.net.ssl.keyStore";
    private static final String TRUST_STORE = JvmTrustStore.PROPERTY;

    private final ContextSettings settings;
    private final Set<Policy.Role> used = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Policy server;

    SideWarnings(ContextSettings settings) {
        this.settings = settings;
    }

    void serverPolicy(Policy policy) {
        server = policy;
    }

    /** Returns true for the side's first use. Each handshake calls this. */
    boolean note(Policy.Role side) {
        return !used.contains(side) && used.add(side);
    }

    void aboutAll(LoadedMaterial generation, Warnings warnings) {
        KeyWarnings.aboutAll(generation, warnings);
        used.forEach(side -> about(side, generation, warnings));
    }

    void about(Policy.Role side, LoadedMaterial generation, Warnings warnings) {
        Policy serving = server;
        if (side == Policy.Role.CLIENT) {
            KeyWarnings.aboutClient(generation, warnings);
        } else if (side == Policy.Role.SERVER && serving != null) {
            KeyWarnings.aboutServer(generation, serving, warnings);
        }
        if (side != Policy.Role.SERVER) {
            aboutJvmKeyStore(warnings);
        }
        if (side != Policy.Role.SERVER || settings.server().clientAuthentication() != ClientAuthentication.NONE) {
            aboutJvmTrustStore(generation, warnings);
        }
    }

    /** For a context that may be a client. */
    private void aboutJvmKeyStore(Warnings warnings) {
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
    private void aboutJvmTrustStore(LoadedMaterial generation, Warnings warnings) {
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
