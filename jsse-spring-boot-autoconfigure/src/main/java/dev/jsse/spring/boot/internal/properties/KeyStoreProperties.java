package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;

/**
 * A source of keys or certificates.
 *
 * @param resource File, class-path resource, URL or inline PEM text. For trust, also a directory.
 * @param privateKey Resource with the private key, where that is kept apart from its certificates.
 * @param password Password of the store, or of an encrypted key.
 * @param type Key store type. Needed only for providers such as PKCS11, since a file's format is detected.
 * @param provider JCA provider of the key store. By default the JVM's preferred provider.
 * @param optional Whether a trust store may be absent or empty, and then trusts nobody. Off by default.
 */
public record KeyStoreProperties(
        @Nullable String resource,
        @Nullable String privateKey,
        @Nullable String password,
        @Nullable String type,
        @Nullable String provider,
        @Nullable Boolean optional) {

    /** Shows no secret. */
    @Override
    public String toString() {
        return "KeyStoreProperties";
    }
}
