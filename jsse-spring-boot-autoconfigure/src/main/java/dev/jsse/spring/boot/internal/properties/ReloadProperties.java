package dev.jsse.spring.boot.internal.properties;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * How changed files are reloaded.
 *
 * @param enabled Whether changed keys, trust and CRLs are reloaded with no restart.
 * @param interval Time between two polls of the files. A bare number is seconds.
 */
public record ReloadProperties(
        @DefaultValue("true") @Nullable Boolean enabled,
        @DefaultValue("5s") @Nullable Duration interval) {}
