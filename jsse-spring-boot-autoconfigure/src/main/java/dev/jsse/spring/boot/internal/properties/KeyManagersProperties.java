package dev.jsse.spring.boot.internal.properties;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/**
 * An identity.
 *
 * @param keyStore The store that holds the keys.
 * @param keyStores More stores. A server selects a key by SNI, and a client by the requested issuers.
 * @param bundle Name of an SSL bundle whose key store gives the keys, reloaded when it is updated.
 * @param source Name of a CertificateSource bean that gives the keys.
 * @param keyPassword Password of the keys. By default each store's password.
 * @param provider JCA provider of the key manager factory. By default the JVM's preferred provider.
 * @param algorithm Algorithm of the key manager factory. By default the JVM's.
 */
public record KeyManagersProperties(
        @NestedConfigurationProperty @Nullable KeyStoreProperties keyStore,
        @Nullable List<KeyStoreProperties> keyStores,
        @Nullable String bundle,
        @Nullable String source,
        @Nullable String keyPassword,
        @Nullable String provider,
        @Nullable String algorithm) {

    /** Shows no secret. */
    @Override
    public String toString() {
        return "KeyManagersProperties";
    }
}
