package dev.jsse.internal.settings;

import dev.jsse.ClientAuthentication;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of {@link SSLContextParameters}.
 *
 * @param keys null for a context with no identity
 * @param devDirectory the folder of development certificates, which {@code keys} and {@code trust} already point into
 * @param hosts the destinations for which {@code all-clients} chooses this context
 */
public record ContextSettings(
        Setting setting,
        @Nullable String provider,
        String algorithm,
        @Nullable RandomSettings random,
        @Nullable KeySettings keys,
        TrustSettings trust,
        PolicySettings shared,
        Client client,
        Server server,
        Reload reload,
        @Nullable DevDirectory devDirectory,
        List<HostPattern> hosts,
        Duration sourceTimeout) {

    public @Nullable AcmeSettings acme() {
        return keys == null ? null : keys.acme();
    }

    /** Every resource that the keys and the trust name. */
    public Stream<ResourceSettings> resources() {
        return Stream.concat(stores().stream().flatMap(StoreSettings::resources), trust.crls().stream());
    }

    /** The stores of the keys, and then those of the trust. */
    public List<StoreSettings> stores() {
        return Stream.concat(keys == null ? Stream.empty() : keys.stores().stream(), trust.stores().stream())
                .toList();
    }

    /**
     * The client side, with the shared settings behind its own.
     *
     * @param global whether the context reaches every destination, so that its server names count only for addresses
     * @param bySpiffeId whether the context is on SPIFFE and allows only SPIFFE IDs, which then identify a server
     */
    public record Client(
            PolicySettings policy,
            List<String> sniHostNames,
            boolean global,
            boolean hostnameVerification,
            boolean bySpiffeId,
            AllowedPeers allowedPeers) {}

    /**
     * The server side, with the shared settings behind its own.
     *
     * @param configured whether there are server parameters at all
     */
    public record Server(
            boolean configured,
            PolicySettings policy,
            ClientAuthentication clientAuthentication,
            AllowedPeers allowedPeers) {}

    /**
     * How the files are watched.
     *
     * @param asked whether {@code enabled} was set to true, and not left to its default
     */
    public record Reload(boolean enabled, boolean asked, Duration interval) {}
}
