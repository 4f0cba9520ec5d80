package dev.jsse;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.material.Subscriptions;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.ChainValidator;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * The trust managers, which validate the peer. Stores replace the JVM's default trust; with no store, that trust
 * applies.
 */
public class TrustManagersParameters extends JsseParameters {

    private @Nullable KeyStoreParameters keyStore;
    private final List<KeyStoreParameters> keyStores = new ArrayList<>();
    private @Nullable CertificateSource source;
    private @Nullable String includeDefaultTrust;
    private @Nullable String provider;
    private @Nullable String algorithm;
    private @Nullable TrustManager trustManager;
    private @Nullable RevocationParameters revocation;
    private final List<String> pins = new ArrayList<>();

    public @Nullable KeyStoreParameters getKeyStore() {
        return keyStore;
    }

    /** The trusted certificates. */
    public void setKeyStore(@Nullable KeyStoreParameters keyStore) {
        this.keyStore = keyStore;
    }

    /** The live list: adding to it changes these parameters. */
    public List<KeyStoreParameters> getKeyStores() {
        return keyStores;
    }

    /** More trusted certificates; all sources are merged. */
    public void setKeyStores(List<KeyStoreParameters> keyStores) {
        replace(this.keyStores, keyStores);
    }

    public @Nullable CertificateSource getSource() {
        return source;
    }

    /** A source of trusted certificates, which counts as one more store. */
    public void setSource(@Nullable CertificateSource source) {
        this.source = source;
    }

    public @Nullable String getIncludeDefaultTrust() {
        return includeDefaultTrust;
    }

    /** Whether the JVM's CAs are trusted beside the stores; false by default. */
    public void setIncludeDefaultTrust(@Nullable String includeDefaultTrust) {
        this.includeDefaultTrust = includeDefaultTrust;
    }

    /** As {@link #setIncludeDefaultTrust(String)}, for a value that needs no placeholder. */
    public void setIncludeDefaultTrust(boolean includeDefaultTrust) {
        this.includeDefaultTrust = String.valueOf(includeDefaultTrust);
    }

    public @Nullable String getProvider() {
        return provider;
    }

    /** The JCA provider of the {@link TrustManagerFactory}; by default the JVM's preferred provider. */
    public void setProvider(@Nullable String provider) {
        this.provider = provider;
    }

    public @Nullable String getAlgorithm() {
        return algorithm;
    }

    /** The {@link TrustManagerFactory} algorithm; by default the JVM's. */
    public void setAlgorithm(@Nullable String algorithm) {
        this.algorithm = algorithm;
    }

    public @Nullable TrustManager getTrustManager() {
        return trustManager;
    }

    /** An existing {@link X509TrustManager}, in place of all the other settings here. */
    public void setTrustManager(@Nullable TrustManager trustManager) {
        this.trustManager = trustManager;
    }

    public @Nullable RevocationParameters getRevocation() {
        return revocation;
    }

    /** Revocation checking with CRLs and OCSP. */
    public void setRevocation(@Nullable RevocationParameters revocation) {
        this.revocation = revocation;
    }

    /** The live list: adding to it changes these parameters. */
    public List<String> getPins() {
        return pins;
    }

    /** Public keys as {@code sha256/BASE64}, of which one must be in the validated path. */
    public void setPins(List<String> pins) {
        replace(this.pins, pins);
    }

    /**
     * Loads and checks the trusted certificates.
     *
     * @return one trust manager, which checks revocation and pins and does not reload. One that was {@linkplain
     *     #setTrustManager set} is returned as it is
     * @throws TlsConfigurationException if a setting is invalid, or a store or CRL can't be loaded
     */
    public TrustManager[] createTrustManagers() {
        TrustSettings settings = SettingsReader.trust(this);
        settings.requireJvmStore();
        try (Subscriptions sources = Subscriptions.open(settings.stores(), SettingsReader.SOURCE_TIMEOUT)) {
            return new TrustManager[] {
                ChainValidator.load(settings, new ResourceSnapshot(sources), Warnings.logged())
                        .manager()
            };
        }
    }
}
