package dev.jsse.internal.generation;

import dev.jsse.internal.Jca;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.RandomSettings;
import java.security.Provider;
import java.security.SecureRandom;

/** Looks up a source of randomness. */
public final class SecureRandoms {

    private static final String SERVICE = "SecureRandom";

    private SecureRandoms() {}

    public static SecureRandom create(RandomSettings settings) {
        String algorithm = settings.algorithm();
        String provider = settings.provider();
        if (algorithm == null && provider != null) {
            algorithm = defaultOf(Jca.provider(settings.setting(), provider), settings.setting());
        }
        return algorithm == null
                ? new SecureRandom()
                : Jca.get(settings.setting(), "algorithm", SERVICE, algorithm, provider, SecureRandom::getInstance);
    }

    private static String defaultOf(Provider provider, Setting setting) {
        SecureRandom standard = new SecureRandom();
        if (standard.getProvider().getName().equals(provider.getName())) {
            return standard.getAlgorithm();
        }
        return provider.getServices().stream()
                .filter(service -> service.getType().equals(SERVICE))
                .map(Provider.Service::getAlgorithm)
                .findFirst()
                .orElseThrow(() -> setting.child("provider")
                        .error(
                                "The provider " + provider.getName() + " has no SecureRandom.",
                                "Name another provider, or none."));
    }
}
