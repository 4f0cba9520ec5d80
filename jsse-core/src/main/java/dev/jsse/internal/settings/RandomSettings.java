package dev.jsse.internal.settings;

import dev.jsse.SecureRandomParameters;
import dev.jsse.internal.Setting;
import org.jspecify.annotations.Nullable;

/** The values of {@link SecureRandomParameters}. */
public record RandomSettings(
        Setting setting,
        @Nullable String algorithm,
        @Nullable String provider) {}
