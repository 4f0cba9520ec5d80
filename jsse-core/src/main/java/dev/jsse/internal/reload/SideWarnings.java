package dev.jsse.internal.reload;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.generation.Generation;
import dev.jsse.internal.generation.JvmStoreWarnings;
import dev.jsse.internal.generation.KeyWarnings;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Knows which sides of a context are in use, so that a fault of the other side draws no warning. */
final class SideWarnings {

    private final ContextSettings settings;
    private final Set<Policy.Role> used = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Policy server;

    SideWarnings(ContextSettings settings) {
        this.settings = settings;
    }

    void serverPolicy(Policy policy) {
        server = policy;
    }

    /** Whether this is news. It is asked in each handshake. */
    boolean note(Policy.Role side) {
        return !used.contains(side) && used.add(side);
    }

    void aboutAll(Generation generation, Warnings warnings) {
        KeyWarnings.aboutAll(generation, warnings);
        used.forEach(side -> about(side, generation, warnings));
    }

    void about(Policy.Role side, Generation generation, Warnings warnings) {
        Policy serving = server;
        if (side == Policy.Role.CLIENT) {
            KeyWarnings.aboutClient(generation, warnings);
        } else if (side == Policy.Role.SERVER && serving != null) {
            KeyWarnings.aboutServer(generation, serving, warnings);
        }
        if (side != Policy.Role.SERVER) {
            JvmStoreWarnings.aboutKeys(settings, warnings);
        }
        if (side != Policy.Role.SERVER || settings.server().clientAuthentication() != ClientAuthentication.NONE) {
            JvmStoreWarnings.aboutTrust(settings, generation, warnings);
        }
    }
}
