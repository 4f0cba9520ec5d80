package dev.jsse.internal.settings;

import dev.jsse.OcspMode;
import dev.jsse.TrustManagersParameters;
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
        Set<String> pins) {

    /** Whether a valid chain is not enough: its path must pass pins or revocation too. */
    public boolean checksPath() {
        return !crls.isEmpty() || ocsp != OcspMode.OFF || !pins.isEmpty();
    }
}
