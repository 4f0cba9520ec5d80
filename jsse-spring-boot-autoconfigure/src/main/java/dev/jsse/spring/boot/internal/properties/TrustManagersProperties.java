package dev.jsse.spring.boot.internal.properties;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/**
 * The trust managers, which validate the peer.
 *
 * @param keyStore The trusted certificates.
 * @param keyStores More trusted certificates. All sources are merged.
 * @param bundle Name of an SSL bundle whose trust store is trusted, reloaded when it is updated.
 * @param source Name of a CertificateSource bean that gives trusted certificates.
 * @param includeDefaultTrust Whether the JVM's CAs are trusted too. By default only when there is no store.
 * @param provider JCA provider of the trust manager factory. By default the JVM's preferred provider.
 * @param algorithm Algorithm of the trust manager factory. By default the JVM's.
 * @param trustManager Name of an X509TrustManager bean, in place of all other trust settings.
 * @param revocation Revocation checking with CRLs and OCSP.
 * @param pins Public keys as sha256/BASE64, of which one must be in the validated path.
 */
public record TrustManagersProperties(
        @NestedConfigurationProperty @Nullable KeyStoreProperties keyStore,
        @Nullable List<KeyStoreProperties> keyStores,
        @Nullable String bundle,
        @Nullable String source,
        @Nullable Boolean includeDefaultTrust,
        @Nullable String provider,
        @Nullable String algorithm,
        @Nullable String trustManager,
        @NestedConfigurationProperty @Nullable RevocationProperties revocation,
        @Nullable List<String> pins) {}
