package dev.jsse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the TXT records of {@code dns-01} challenges are published: by a server or by a provider. Both need {@code
 * dnsjava:dnsjava}.
 */
public class AcmeDnsParameters extends JsseParameters {

    private @Nullable String server;
    private @Nullable String tsigKey;
    private @Nullable String tsigSecret;
    private @Nullable String tsigAlgorithm;
    private @Nullable AcmeDnsProvider provider;
    private final List<String> resolvers = new ArrayList<>();

    public @Nullable String getServer() {
        return server;
    }

    /** The {@code host:port} of the primary name server, which takes updates by RFC 2136. The default port is 53. */
    public void setServer(@Nullable String server) {
        this.server = server;
    }

    public @Nullable String getTsigKey() {
        return tsigKey;
    }

    /** The name of the TSIG key that signs the updates. */
    public void setTsigKey(@Nullable String tsigKey) {
        this.tsigKey = tsigKey;
    }

    public @Nullable String getTsigSecret() {
        return tsigSecret;
    }

    /** The TSIG key's secret, in Base64. */
    public void setTsigSecret(@Nullable String tsigSecret) {
        this.tsigSecret = tsigSecret;
    }

    public @Nullable String getTsigAlgorithm() {
        return tsigAlgorithm;
    }

    /** The TSIG key's algorithm; {@code hmac-sha256} by default. */
    public void setTsigAlgorithm(@Nullable String tsigAlgorithm) {
        this.tsigAlgorithm = tsigAlgorithm;
    }

    public @Nullable AcmeDnsProvider getProvider() {
        return provider;
    }

    /** Publishes the records in place of a server, such as through the API of a cloud. */
    public void setProvider(@Nullable AcmeDnsProvider provider) {
        this.provider = provider;
    }

    /** The live list. */
    public List<String> getResolvers() {
        return resolvers;
    }

    /** The servers, as {@code host:port}, that must return the TXT record before validation; by default the zone's. */
    public void setResolvers(List<String> resolvers) {
        replace(this.resolvers, resolvers);
    }
}
