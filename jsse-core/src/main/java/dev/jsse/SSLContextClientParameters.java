package dev.jsse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Settings for the client side, which override the shared ones. */
public class SSLContextClientParameters extends BaseSSLContextParameters {

    private final List<String> sniHostNames = new ArrayList<>();
    private @Nullable String hostnameVerification;
    private final List<String> allowedPeers = new ArrayList<>();

    /** The live list: adding to it changes these parameters. */
    public List<String> getSniHostNames() {
        return sniHostNames;
    }

    /** SNI host names to send. SNI supports one: the one equal to the peer's host, else the first. */
    public void setSniHostNames(List<String> sniHostNames) {
        replace(this.sniHostNames, sniHostNames);
    }

    /** Adds a server name to those that are set, as Camel's method of this name does. */
    public void setSniHostName(String sniHostName) {
        sniHostNames.add(sniHostName);
    }

    /** Adds server names to those that are set. */
    public void addAllSniHostNames(List<String> sniHostNames) {
        this.sniHostNames.addAll(sniHostNames);
    }

    public @Nullable String getHostnameVerification() {
        return hostnameVerification;
    }

    /** Whether the server's certificate must match its host; true by default. */
    public void setHostnameVerification(@Nullable String hostnameVerification) {
        this.hostnameVerification = hostnameVerification;
    }

    /** As {@link #setHostnameVerification(String)}, for a value that needs no placeholder. */
    public void setHostnameVerification(boolean hostnameVerification) {
        this.hostnameVerification = String.valueOf(hostnameVerification);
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
