package dev.jsse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Settings for the server side, which override the shared ones. */
public class SSLContextServerParameters extends BaseSSLContextParameters {

    private @Nullable String clientAuthentication;
    private final List<String> allowedPeers = new ArrayList<>();

    public @Nullable String getClientAuthentication() {
        return clientAuthentication;
    }

    /** The name of a {@link ClientAuthentication}, in any letter case; {@code NONE} by default. */
    public void setClientAuthentication(@Nullable String clientAuthentication) {
        this.clientAuthentication = clientAuthentication;
    }

    /** As {@link #setClientAuthentication(String)}, for a value that needs no placeholder. */
    public void setClientAuthentication(ClientAuthentication clientAuthentication) {
        this.clientAuthentication = clientAuthentication.toString();
    }

    /** The live list: adding to it changes these parameters. */
    public List<String> getAllowedPeers() {
        return allowedPeers;
    }

    /** DNS and URI names, of which a peer's certificate must contain one. A URI may end in <code>/&#42;</code>. */
    public void setAllowedPeers(List<String> allowedPeers) {
        replace(this.allowedPeers, allowedPeers);
    }
}
