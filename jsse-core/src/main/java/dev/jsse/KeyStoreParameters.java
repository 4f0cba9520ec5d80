package dev.jsse;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.material.Stores;
import dev.jsse.internal.settings.SettingsReader;
import java.security.KeyStore;
import org.jspecify.annotations.Nullable;

/** Where keys or certificates are, and what opens them. */
public class KeyStoreParameters extends JsseParameters {

    private @Nullable String resource;
    private @Nullable String privateKey;
    private @Nullable String password;
    private @Nullable String type;
    private @Nullable String provider;
    private @Nullable String optional;
    private @Nullable KeyStore keyStore;

    public @Nullable String getResource() {
        return resource;
    }

    /** A file, class-path resource or URL, tried in that order; {@code file:}, {@code classpath:} and {@code base64:}
     * are explicit. With none the store is loaded with no input, as PKCS#11 needs. */
    public void setResource(@Nullable String resource) {
        this.resource = resource;
    }

    public @Nullable String getPrivateKey() {
        return privateKey;
    }

    /** A second resource, for a key kept apart from its certificates. */
    public void setPrivateKey(@Nullable String privateKey) {
        this.privateKey = privateKey;
    }

    public @Nullable String getPassword() {
        return password;
    }

    /** The password of the store. */
    public void setPassword(@Nullable String password) {
        this.password = password;
    }

    public @Nullable String getType() {
        return type;
    }

    /** The {@link KeyStore} type, needed only for providers such as PKCS#11: a file's format is detected. */
    public void setType(@Nullable String type) {
        this.type = type;
    }

    public @Nullable String getProvider() {
        return provider;
    }

    /** The JCA provider of the {@link KeyStore}; by default the JVM's preferred provider. */
    public void setProvider(@Nullable String provider) {
        this.provider = provider;
    }

    public @Nullable String getOptional() {
        return optional;
    }

    /** Whether a trust store may be absent or empty, and then trusts nobody; false by default. */
    public void setOptional(@Nullable String optional) {
        this.optional = optional;
    }

    /** As {@link #setOptional(String)}, for a value that needs no placeholder. */
    public void setOptional(boolean optional) {
        this.optional = String.valueOf(optional);
    }

    public @Nullable KeyStore getKeyStore() {
        return keyStore;
    }

    /**
     * A store that is loaded already, in place of a resource. The password opens its keys, and
     * {@link TlsContext#reload()} loads changes to its entries.
     */
    public void setKeyStore(@Nullable KeyStore keyStore) {
        this.keyStore = keyStore;
    }

    /**
     * Loads the store. Its keys open with the store's password, unless the file gave them their own.
     *
     * @throws TlsConfigurationException if the store can't be found, read or opened
     */
    public KeyStore createKeyStore() {
        return Stores.keyStore(SettingsReader.store(this), new ResourceSnapshot(), Warnings.logged());
    }
}
