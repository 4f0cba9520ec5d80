package dev.jsse.internal.settings;

import dev.jsse.OcspMode;
import dev.jsse.TrustManagersParameters;
import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.Setting;
import java.util.List;
import java.util.Set;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * The values of {@link TrustManagersParameters}.
 *
 * @param defaultTrust whether the JVM's CAs count, by request or for want of a store
 * @param pins each as {@code sha256/BASE64}
 * @param clientsListed whether the server has allowed peers
 */
public record TrustSettings(
        Setting setting,
        List<StoreSettings> stores,
        boolean defaultTrust,
        @Nullable String provider,
        @Nullable String algorithm,
        @Nullable X509TrustManager ready,
        List<ResourceSettings> crls,
        OcspMode ocsp,
        Set<String> pins,
        boolean clientsListed) {

    /** Whether the JVM's CAs vouch for servers only. Beside a store they do, unless the clients are narrowed. */
    public boolean hasServerOnlyCas() {
        return defaultTrust && !stores.isEmpty() && !narrowsClients();
    }

    /** Whether a certificate from any of the JVM's CAs is all that a client needs. */
    public boolean admitsAnyClientOfJvmCas() {
        return defaultTrust && stores.isEmpty() && !narrowsClients();
    }

    /** Throws if the JVM's CAs count, and the file that should hold them is missing. */
    public void requireJvmStore() {
        if (defaultTrust) {
            JvmTrustStore.require(setting);
        }
    }

    private boolean narrowsClients() {
        return clientsListed || !pins.isEmpty();
    }

    /** Whether a valid chain is not enough: its path must pass pins or revocation too. */
    public boolean checksPath() {
        return !crls.isEmpty() || ocsp != OcspMode.OFF || !pins.isEmpty();
    }
}
