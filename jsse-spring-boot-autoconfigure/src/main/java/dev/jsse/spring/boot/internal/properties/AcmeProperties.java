package dev.jsse.spring.boot.internal.properties;

import dev.jsse.AcmeChallenge;
import dev.jsse.AcmeKeyType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * A certificate that is ordered and renewed by ACME.
 *
 * @param domains DNS names and IP addresses of the certificate. A wildcard needs dns-01. Needs
 *     org.shredzone.acme4j:acme4j-client.
 * @param directory URL of the CA's directory, or letsencrypt, or letsencrypt-staging. Required.
 * @param acceptTerms Whether you accept the CA's terms of service, which a CA with terms requires.
 * @param email Contact email address of the ACME account.
 * @param storage Folder that keeps accounts and certificates, and that replicas share.
 * @param challenge The ACME challenge type.
 * @param httpPort Port on which http-01 is answered. By default 80.
 * @param dns How the records of dns-01 are published.
 * @param keyType Algorithm and size of the certificate's key.
 * @param commonName Whether the first domain is also the common name in the request's subject.
 * @param preferredChain Common name of the issuer at the top of the wanted chain. By default the CA's first chain.
 * @param profile The CA's certificate profile. By default the CA chooses.
 * @param externalAccount The external account binding (EAB).
 * @param trust Resource with the CA of the directory's own HTTPS. By default the JVM's CAs.
 */
public record AcmeProperties(
        @Nullable List<String> domains,
        @Nullable String directory,
        @DefaultValue("false") @Nullable Boolean acceptTerms,
        @Nullable String email,
        @DefaultValue(".acme") @Nullable String storage,
        @DefaultValue("tls-alpn-01") @Nullable AcmeChallenge challenge,
        @Nullable Integer httpPort,
        @NestedConfigurationProperty @Nullable AcmeDnsProperties dns,
        @DefaultValue("ec-p256") @Nullable AcmeKeyType keyType,
        @DefaultValue("false") @Nullable Boolean commonName,
        @Nullable String preferredChain,
        @Nullable String profile,
        @NestedConfigurationProperty @Nullable ExternalAccountProperties externalAccount,
        @Nullable String trust) {

    /** Shows no secret. */
    @Override
    public String toString() {
        return "AcmeProperties";
    }
}
