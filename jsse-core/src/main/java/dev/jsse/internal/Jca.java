package dev.jsse.internal;

import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks up a JCA service, and says what there is when the look-up fails. */
public final class Jca {

    /** A factory method such as {@code KeyStore::getInstance}. */
    @FunctionalInterface
    public interface Factory<T> {
        T get(String algorithm, Provider provider) throws GeneralSecurityException;
    }

    private Jca() {}

    /**
     * Gets a service from the named provider, or else from the first that has it.
     *
     * @param owner the setting that has the {@code provider} property
     * @param property the owner's property that names the algorithm
     * @param service the JCA's name for the kind of service, such as {@code KeyStore}
     */
    public static <T> T get(
            Setting owner,
            String property,
            String service,
            String algorithm,
            @Nullable String provider,
            Factory<T> factory) {
        List<Provider> providers = provider == null ? JvmTls.providers() : List.of(provider(owner, provider));
        return first(providers, provider, owner.child(property), service, algorithm, factory);
    }

    /** Gets a service from a provider that need not be installed. The setting is the one that names the algorithm. */
    public static <T> T from(Provider provider, Setting setting, String service, String algorithm, Factory<T> factory) {
        return first(List.of(provider), provider.getName(), setting, service, algorithm, factory);
    }

    private static <T> T first(
            List<Provider> providers,
            @Nullable String provider,
            Setting setting,
            String service,
            String algorithm,
            Factory<T> factory) {
        GeneralSecurityException failure = null;
        for (Provider candidate : providers) {
            if (candidate.getService(service, algorithm) != null) {
                try {
                    return factory.get(algorithm, candidate);
                } catch (GeneralSecurityException e) {
                    failure = e;
                }
            }
        }
        Set<String> known = providers.stream()
                .flatMap(p -> p.getServices().stream())
                .filter(s -> s.getType().equals(service))
                .map(Provider.Service::getAlgorithm)
                .collect(Collectors.toCollection(TreeSet::new));
        String subject = provider == null ? "This JVM" : "The provider " + provider;
        throw setting.error(
                subject + " has no " + service + " named '" + algorithm + "'.",
                known.isEmpty() ? "Name another provider, or none." : "Use one of " + known + ".",
                failure);
    }

    /** The installed provider that the owner's {@code provider} property names. */
    public static Provider provider(Setting owner, String name) {
        Provider provider = Security.getProvider(name);
        if (provider == null) {
            List<String> installed =
                    Stream.of(Security.getProviders()).map(Provider::getName).toList();
            throw owner.child("provider")
                    .error(
                            "No provider named '" + name + "' is installed.",
                            "Install it, or use one of " + installed + ".");
        }
        return provider;
    }
}
