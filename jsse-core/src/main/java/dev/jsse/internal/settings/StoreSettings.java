package dev.jsse.internal.settings;

import dev.jsse.KeyStoreParameters;
import dev.jsse.internal.Setting;
import org.jspecify.annotations.Nullable;

/** The values of {@link KeyStoreParameters}. */
public record StoreSettings(
        Setting setting,
        @Nullable ResourceSettings resource,
        @Nullable ResourceSettings privateKey,
        @Nullable String password,
        @Nullable String type,
        @Nullable String provider) {

    @Override
    public String toString() {
        return setting.toString();
    }
}
