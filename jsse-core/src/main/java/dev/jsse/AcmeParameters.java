package dev.jsse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A certificate that is ordered from a CA by ACME, and renewed, while a context is {@linkplain
 * SSLContextParameters#open() open}. It needs {@code org.shredzone.acme4j:acme4j-client}.
 */
public class AcmeParameters extends JsseParameters {

    private final List<String> domains = new ArrayList<>();
    private @Nullable String directory;
    private @Nullable String acceptTerms;
    private @Nullable String email;
    private @Nullable String storage;
    private @Nullable String challenge;
    private @Nullable String httpPort;
    private @Nullable AcmeDnsParameters dns;
    private @Nullable String keyType;
    private @Nullable String commonName;
    private @Nullable String preferredChain;
    private @Nullable String profile;
    private @Nullable ExternalAccountParameters externalAccount;
    private @Nullable String trust;

    /** The live list. */
    public List<String> getDomains() {
        return domains;
    }

    /** The DNS names and IP addresses of the certificate. A wildcard needs {@code dns-01}. */
    public void setDomains(List<String> domains) {
        replace(this.domains, domains);
    }

    public @Nullable String getDirectory() {
        return directory;
    }

    /** The URL of the CA's directory, {@code letsencrypt} or {@code letsencrypt-staging}. It has no default. */
    public void setDirectory(@Nullable String directory) {
        this.directory = directory;
    }

    public @Nullable String getAcceptTerms() {
        return acceptTerms;
    }

    /** Whether you accept the CA's terms of service, which a CA with terms requires; false by default. */
    public void setAcceptTerms(@Nullable String acceptTerms) {
        this.acceptTerms = acceptTerms;
    }

    /** As {@link #setAcceptTerms(String)}, for a value that needs no placeholder. */
    public void setAcceptTerms(boolean acceptTerms) {
        this.acceptTerms = String.valueOf(acceptTerms);
    }

    public @Nullable String getEmail() {
        return email;
    }

    /** The contact email address of the ACME account. */
    public void setEmail(@Nullable String email) {
        this.email = email;
    }

    public @Nullable String getStorage() {
        return storage;
    }

    /** The folder that keeps accounts and certificates, and that replicas share; {@code .acme} by default. */
    public void setStorage(@Nullable String storage) {
        this.storage = storage;
    }

    public @Nullable String getChallenge() {
        return challenge;
    }

    /** The ACME challenge type; {@code tls-alpn-01} by default. */
    public void setChallenge(@Nullable String challenge) {
        this.challenge = challenge;
    }

    /** As {@link #setChallenge(String)}, for a value that needs no placeholder. */
    public void setChallenge(AcmeChallenge challenge) {
        this.challenge = String.valueOf(challenge);
    }

    public @Nullable String getHttpPort() {
        return httpPort;
    }

    /** Where {@code http-01} is answered; 80 by default. */
    public void setHttpPort(@Nullable String httpPort) {
        this.httpPort = httpPort;
    }

    /** As {@link #setHttpPort(String)}, for a value that needs no placeholder. */
    public void setHttpPort(int httpPort) {
        this.httpPort = String.valueOf(httpPort);
    }

    public @Nullable AcmeDnsParameters getDns() {
        return dns;
    }

    /** How the records of {@code dns-01} are published. */
    public void setDns(@Nullable AcmeDnsParameters dns) {
        this.dns = dns;
    }

    public @Nullable String getKeyType() {
        return keyType;
    }

    /** The type of the certificate's key; {@code ec-p256} by default. */
    public void setKeyType(@Nullable String keyType) {
        this.keyType = keyType;
    }

    /** As {@link #setKeyType(String)}, for a value that needs no placeholder. */
    public void setKeyType(AcmeKeyType keyType) {
        this.keyType = String.valueOf(keyType);
    }

    public @Nullable String getCommonName() {
        return commonName;
    }

    /** Whether the first domain is also the common name in the request's subject; false by default. */
    public void setCommonName(@Nullable String commonName) {
        this.commonName = commonName;
    }

    /** As {@link #setCommonName(String)}, for a value that needs no placeholder. */
    public void setCommonName(boolean commonName) {
        this.commonName = String.valueOf(commonName);
    }

    public @Nullable String getPreferredChain() {
        return preferredChain;
    }

    /** The common name of the issuer at the top of the wanted chain; by default the CA's first chain is used. */
    public void setPreferredChain(@Nullable String preferredChain) {
        this.preferredChain = preferredChain;
    }

    public @Nullable String getProfile() {
        return profile;
    }

    /** The CA's certificate profile; by default the CA chooses. */
    public void setProfile(@Nullable String profile) {
        this.profile = profile;
    }

    public @Nullable ExternalAccountParameters getExternalAccount() {
        return externalAccount;
    }

    /** The external account binding (EAB), for a CA that demands one. */
    public void setExternalAccount(@Nullable ExternalAccountParameters externalAccount) {
        this.externalAccount = externalAccount;
    }

    public @Nullable String getTrust() {
        return trust;
    }

    /** A resource with the CA of the directory's own HTTPS; by default the JVM's CAs. */
    public void setTrust(@Nullable String trust) {
        this.trust = trust;
    }
}
