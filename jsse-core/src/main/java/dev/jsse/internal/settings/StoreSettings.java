package dev.jsse.internal.settings;

import dev.jsse.KeyStoreParameters;
import dev.jsse.internal.Setting;
import java.security.KeyStore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of {@link KeyStoreParameters}.
 *
 * @param source gives the content, in place of a resource
 * @param optional whether a trust store may be absent or empty
 */
public record StoreSettings(
        Setting setting,
        @Nullable ResourceSettings resource,
        @Nullable ResourceSettings privateKey,
        @Nullable String password,
        @Nullable String type,
        @Nullable String provider,
        @Nullable KeyStore ready,
        @Nullable SourceSettings source,
        boolean optional) {

    /** A store that is still to be loaded. */
    public StoreSettings(
            Setting setting,
            @Nullable ResourceSettings resource,
            @Nullable ResourceSettings privateKey,
            @Nullable String password,
            @Nullable String type,
            @Nullable String provider) {
        this(setting, resource, privateKey, password, type, provider, null, null, false);
    }

    Stream<ResourceSettings> resources() {
        return Stream.concat(Stream.ofNullable(resource), Stream.ofNullable(privateKey));
    }

    @Override
    public String toString() {
        return setting.toString();
    }
}
