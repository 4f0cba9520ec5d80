package dev.jsse;

import org.jspecify.annotations.Nullable;

/** A local CA with a localhost and a client certificate, used as identity and trust. Not for production. */
public class DevCertificatesParameters extends JsseParameters {

    private @Nullable String enabled;
    private @Nullable String directory;

    public @Nullable String getEnabled() {
        return enabled;
    }

    /** Whether to make and use the certificates; false by default. */
    public void setEnabled(@Nullable String enabled) {
        this.enabled = enabled;
    }

    /** As {@link #setEnabled(String)}, for a value that needs no placeholder. */
    public void setEnabled(boolean enabled) {
        this.enabled = String.valueOf(enabled);
    }

    public @Nullable String getDirectory() {
        return directory;
    }

    /** The folder that keeps them; {@code .dev-certificates} by default. */
    public void setDirectory(@Nullable String directory) {
        this.directory = directory;
    }
}
