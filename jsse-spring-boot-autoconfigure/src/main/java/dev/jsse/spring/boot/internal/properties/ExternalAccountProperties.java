package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;

/**
 * The credentials that bind an ACME account to a customer's.
 *
 * @param keyId Identifier of the key that the CA gave you.
 * @param macKey The key that the CA gave you, in base64url.
 */
public record ExternalAccountProperties(
        @Nullable String keyId, @Nullable String macKey) {

    /** Shows no secret. */
    @Override
    public String toString() {
        return "ExternalAccountProperties";
    }
}
