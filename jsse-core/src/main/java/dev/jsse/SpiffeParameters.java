package dev.jsse;

import org.jspecify.annotations.Nullable;

/**
 * Takes the identity and the trust from the SPIFFE Workload API, as a SPIRE agent serves it. It needs
 * {@code io.spiffe:java-spiffe-core}, and that library's transport for the operating system.
 */
public class SpiffeParameters extends JsseParameters {

    private @Nullable String enabled;
    private @Nullable String socket;

    public @Nullable String getEnabled() {
        return enabled;
    }

    /** Whether to use the Workload API; false by default. */
    public void setEnabled(@Nullable String enabled) {
        this.enabled = enabled;
    }

    /** As {@link #setEnabled(String)}, for a value that needs no placeholder. */
    public void setEnabled(boolean enabled) {
        this.enabled = String.valueOf(enabled);
    }

    public @Nullable String getSocket() {
        return socket;
    }

    /** The agent's Unix socket, as a path or a {@code unix:} URI; by default {@code SPIFFE_ENDPOINT_SOCKET}. */
    public void setSocket(@Nullable String socket) {
        this.socket = socket;
    }
}
