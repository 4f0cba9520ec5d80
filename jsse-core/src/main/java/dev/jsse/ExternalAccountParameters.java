package dev.jsse;

import org.jspecify.annotations.Nullable;

/** The credentials that a CA hands out to bind an ACME account to a customer's. */
public class ExternalAccountParameters extends JsseParameters {

    private @Nullable String keyId;
    private @Nullable String macKey;

    public @Nullable String getKeyId() {
        return keyId;
    }

    /** The key's identifier. */
    public void setKeyId(@Nullable String keyId) {
        this.keyId = keyId;
    }

    public @Nullable String getMacKey() {
        return macKey;
    }

    /** The key, in base64url. It is a secret. */
    public void setMacKey(@Nullable String macKey) {
        this.macKey = macKey;
    }
}
