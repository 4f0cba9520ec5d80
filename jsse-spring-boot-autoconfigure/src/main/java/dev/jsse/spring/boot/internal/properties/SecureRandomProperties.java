package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;

/**
 * A source of randomness.
 *
 * @param algorithm Algorithm of the random number generator. By default the provider's.
 * @param provider JCA provider of the random number generator. By default the JVM's preferred provider.
 */
public record SecureRandomProperties(
        @Nullable String algorithm, @Nullable String provider) {}
