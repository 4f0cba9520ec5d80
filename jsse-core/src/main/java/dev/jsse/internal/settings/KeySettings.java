package dev.jsse.internal.settings;

import dev.jsse.KeyManagersParameters;
import dev.jsse.internal.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values of {@link KeyManagersParameters}, with the context's alias.
 *
 * @param acme a further source, behind the stores, of which there may then be none
 */
public record KeySettings(
        Setting setting,
        List<StoreSettings> stores,
        @Nullable String keyPassword,
        @Nullable String provider,
        @Nullable String algorithm,
        @Nullable Alias alias,
        @Nullable AcmeSettings acme) {

    public KeySettings(
            Setting setting,
            List<StoreSettings> stores,
            @Nullable String keyPassword,
            @Nullable String provider,
            @Nullable String algorithm,
            @Nullable Alias alias) {
        this(setting, stores, keyPassword, provider, algorithm, alias, null);
    }

    /** The one key to present, and the setting that names it. */
    public record Alias(Setting setting, String name) {}

    @Override
    public String toString() {
        return setting.toString();
    }
}
