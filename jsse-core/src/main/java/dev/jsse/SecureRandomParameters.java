package dev.jsse;

import dev.jsse.internal.generation.SecureRandoms;
import dev.jsse.internal.settings.SettingsReader;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;

/** A source of randomness. */
public class SecureRandomParameters extends JsseParameters {

    private @Nullable String algorithm;
    private @Nullable String provider;

    public @Nullable String getAlgorithm() {
        return algorithm;
    }

    /** The {@link SecureRandom} algorithm; by default the provider's first. */
    public void setAlgorithm(@Nullable String algorithm) {
        this.algorithm = algorithm;
    }

    public @Nullable String getProvider() {
        return provider;
    }

    /** The JCA provider of the {@link SecureRandom}; by default the JVM's preferred provider. */
    public void setProvider(@Nullable String provider) {
        this.provider = provider;
    }

    /**
     * Looks the generator up.
     *
     * @throws TlsConfigurationException if the algorithm or the provider is not available
     */
    public SecureRandom createSecureRandom() {
        return SecureRandoms.create(SettingsReader.random(this));
    }
}
