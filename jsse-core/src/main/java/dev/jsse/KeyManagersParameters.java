package dev.jsse;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.material.Subscriptions;
import dev.jsse.internal.settings.KeySettings;
import dev.jsse.internal.settings.SettingsReader;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import org.jspecify.annotations.Nullable;

/** An identity: private keys with their certificate chains. */
public class KeyManagersParameters extends JsseParameters {

    private @Nullable KeyStoreParameters keyStore;
    private final List<KeyStoreParameters> keyStores = new ArrayList<>();
    private @Nullable CertificateSource source;
    private @Nullable String keyPassword;
    private @Nullable String provider;
    private @Nullable String algorithm;

    public @Nullable KeyStoreParameters getKeyStore() {
        return keyStore;
    }

    /** The store that holds the keys. */
    public void setKeyStore(@Nullable KeyStoreParameters keyStore) {
        this.keyStore = keyStore;
    }

    /** The live list: adding to it changes these parameters. */
    public List<KeyStoreParameters> getKeyStores() {
        return keyStores;
    }

    /** More stores. A server selects a key by SNI, a client by the requested issuers. */
    public void setKeyStores(List<KeyStoreParameters> keyStores) {
        replace(this.keyStores, keyStores);
    }

    public @Nullable CertificateSource getSource() {
        return source;
    }

    /** A source of keys, in place of the stores or behind them. */
    public void setSource(@Nullable CertificateSource source) {
        this.source = source;
    }

    public @Nullable String getKeyPassword() {
        return keyPassword;
    }

    /** The password of the keys; by default each store's password. */
    public void setKeyPassword(@Nullable String keyPassword) {
        this.keyPassword = keyPassword;
    }

    public @Nullable String getProvider() {
        return provider;
    }

    /** The JCA provider of the {@link KeyManagerFactory}; by default the JVM's preferred provider. */
    public void setProvider(@Nullable String provider) {
        this.provider = provider;
    }

    public @Nullable String getAlgorithm() {
        return algorithm;
    }

    /** The {@link KeyManagerFactory} algorithm; by default the JVM's. */
    public void setAlgorithm(@Nullable String algorithm) {
        this.algorithm = algorithm;
    }

    /**
     * Loads and checks the keys.
     *
     * @return one key manager, which does not reload
     * @throws TlsConfigurationException if a store can't be read or opened, or a key does not match its certificate
     */
    public KeyManager[] createKeyManagers() {
        KeySettings settings = SettingsReader.keys(this);
        try (Subscriptions sources =
                Subscriptions.open(settings == null ? List.of() : settings.stores(), SettingsReader.SOURCE_TIMEOUT)) {
            return new KeyManager[] {
                Identities.load(settings, new ResourceSnapshot(sources), Warnings.logged())
                        .keyManager()
            };
        }
    }
}
