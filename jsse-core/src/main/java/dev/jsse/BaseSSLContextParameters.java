package dev.jsse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What may be negotiated, for both sides or for one. For suites and for protocols, the first of these that is set
 * decides: the side's list, the side's filter, the shared list, the shared filter, the default.
 */
public abstract class BaseSSLContextParameters extends JsseParameters {

    private @Nullable CipherSuitesParameters cipherSuites;
    private @Nullable FilterParameters cipherSuitesFilter;
    private @Nullable SecureSocketProtocolsParameters secureSocketProtocols;
    private @Nullable FilterParameters secureSocketProtocolsFilter;
    private @Nullable String sessionTimeout;
    private final List<String> namedGroups = new ArrayList<>();
    private final List<String> signatureSchemes = new ArrayList<>();

    BaseSSLContextParameters() {}

    public @Nullable CipherSuitesParameters getCipherSuites() {
        return cipherSuites;
    }

    /** The suites to enable, in order of preference. A name that the provider lacks is an error. */
    public void setCipherSuites(@Nullable CipherSuitesParameters cipherSuites) {
        this.cipherSuites = cipherSuites;
    }

    public @Nullable FilterParameters getCipherSuitesFilter() {
        return cipherSuitesFilter;
    }

    /** Selects suites by pattern. */
    public void setCipherSuitesFilter(@Nullable FilterParameters cipherSuitesFilter) {
        this.cipherSuitesFilter = cipherSuitesFilter;
    }

    public @Nullable SecureSocketProtocolsParameters getSecureSocketProtocols() {
        return secureSocketProtocols;
    }

    /** The protocols to enable; by default TLS 1.3 and 1.2. */
    public void setSecureSocketProtocols(@Nullable SecureSocketProtocolsParameters secureSocketProtocols) {
        this.secureSocketProtocols = secureSocketProtocols;
    }

    public @Nullable FilterParameters getSecureSocketProtocolsFilter() {
        return secureSocketProtocolsFilter;
    }

    /** Selects protocols by pattern. */
    public void setSecureSocketProtocolsFilter(@Nullable FilterParameters secureSocketProtocolsFilter) {
        this.secureSocketProtocolsFilter = secureSocketProtocolsFilter;
    }

    public @Nullable String getSessionTimeout() {
        return sessionTimeout;
    }

    /** How long a session can be resumed: seconds ({@code 300}) or a duration ({@code 5m}); 0 is no limit. */
    public void setSessionTimeout(@Nullable String sessionTimeout) {
        this.sessionTimeout = sessionTimeout;
    }

    /** As {@link #setSessionTimeout(String)}, for a value that needs no placeholder. */
    public void setSessionTimeout(int sessionTimeout) {
        this.sessionTimeout = String.valueOf(sessionTimeout);
    }

    /** As {@link #setSessionTimeout(String)}, for a value that needs no placeholder. */
    public void setSessionTimeout(Duration sessionTimeout) {
        this.sessionTimeout = sessionTimeout.toString();
    }

    /** The live list: adding to it changes these parameters. */
    public List<String> getNamedGroups() {
        return namedGroups;
    }

    /** The key exchange groups, in order of preference. Needs Java 20. */
    public void setNamedGroups(List<String> namedGroups) {
        replace(this.namedGroups, namedGroups);
    }

    /** The live list: adding to it changes these parameters. */
    public List<String> getSignatureSchemes() {
        return signatureSchemes;
    }

    /** The signature schemes, in order of preference. Needs Java 20. */
    public void setSignatureSchemes(List<String> signatureSchemes) {
        replace(this.signatureSchemes, signatureSchemes);
    }
}
