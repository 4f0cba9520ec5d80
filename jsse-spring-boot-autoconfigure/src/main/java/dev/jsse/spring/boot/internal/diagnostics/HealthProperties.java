package dev.jsse.spring.boot.internal.diagnostics;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The {@code tls} health indicator.
 *
 * @param enabled Whether to have the tls health indicator.
 * @param expiryThreshold How long before its end a certificate is reported as expiring. A bare number is seconds. By
 * default a quarter of its lifetime, and at most 30 days.
 */
@ConfigurationProperties("management.health.tls")
public record HealthProperties(
        @DefaultValue("true") boolean enabled,
        @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration expiryThreshold) {}
