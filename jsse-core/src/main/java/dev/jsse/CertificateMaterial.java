package dev.jsse;

import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What a {@link CertificateSource} gives at one time: private keys with their chains, trusted certificates, or both. It
 * is immutable, and each {@code with} method returns a copy that holds more.
 */
public final class CertificateMaterial {

    private static final CertificateMaterial EMPTY = new CertificateMaterial(Map.of(), List.of(), Map.of());

    private final Map<String, KeyStore.PrivateKeyEntry> keys;
    private final List<X509Certificate> trusted;
    private final Map<String, List<X509Certificate>> trustDomains;

    private CertificateMaterial(
            Map<String, KeyStore.PrivateKeyEntry> keys,
            List<X509Certificate> trusted,
            Map<String, List<X509Certificate>> trustDomains) {
        this.keys = keys;
        this.trusted = trusted;
        this.trustDomains = trustDomains;
    }

    /** Material that holds nothing yet. */
    public static CertificateMaterial empty() {
        return EMPTY;
    }

    /**
     * Adds a private key.
     *
     * @param alias its name, for {@link SSLContextParameters#setCertAlias} and for reports
     * @param chain its certificate, followed by the intermediate CAs
     * @throws IllegalArgumentException if the chain is empty, or its first certificate is for another type of key
     */
    public CertificateMaterial withKey(String alias, PrivateKey key, List<X509Certificate> chain) {
        Map<String, KeyStore.PrivateKeyEntry> more = new LinkedHashMap<>(keys);
        more.put(alias, new KeyStore.PrivateKeyEntry(key, chain.toArray(new X509Certificate[0])));
        return new CertificateMaterial(Collections.unmodifiableMap(more), trusted, trustDomains);
    }

    /**
     * Adds all private keys of a store. {@link KeyStoreParameters#createKeyStore()} makes one from PEM text.
     *
     * @param password opens the keys; empty if they have none
     * @throws GeneralSecurityException if the store is not loaded, or the password is wrong
     */
    public CertificateMaterial withKeys(KeyStore store, String password) throws GeneralSecurityException {
        Map<String, KeyStore.PrivateKeyEntry> more = new LinkedHashMap<>(keys);
        KeyStore.PasswordProtection protection = new KeyStore.PasswordProtection(password.toCharArray());
        for (String alias : new TreeSet<>(Collections.list(store.aliases()))) {
            if (store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class)) {
                more.put(alias, (KeyStore.PrivateKeyEntry) store.getEntry(alias, protection));
            }
        }
        return new CertificateMaterial(Collections.unmodifiableMap(more), trusted, trustDomains);
    }

    /** Adds certificates that are trusted as those of a trust store are. */
    public CertificateMaterial withTrusted(Collection<X509Certificate> certificates) {
        return new CertificateMaterial(
                keys,
                List.copyOf(
                        Stream.concat(trusted.stream(), certificates.stream()).toList()),
                trustDomains);
    }

    /**
     * Sets the bundle of a SPIFFE trust domain. Its CAs vouch only for SPIFFE IDs of that domain, and no other CA does.
     * A peer's DNS names count only if one of this material's keys has an ID in the same domain.
     *
     * @param name such as {@code example.com}, without {@code spiffe://}
     */
    public CertificateMaterial withTrustDomain(String name, Collection<X509Certificate> bundle) {
        Map<String, List<X509Certificate>> more = new LinkedHashMap<>(trustDomains);
        more.put(name.toLowerCase(Locale.ROOT), List.copyOf(bundle));
        return new CertificateMaterial(keys, trusted, Collections.unmodifiableMap(more));
    }

    /** The private keys with their chains, by alias. */
    public Map<String, KeyStore.PrivateKeyEntry> keys() {
        return keys;
    }

    /** The trusted certificates that belong to no trust domain. */
    public List<X509Certificate> trusted() {
        return trusted;
    }

    /** The bundle of each SPIFFE trust domain, by its name. */
    public Map<String, List<X509Certificate>> trustDomains() {
        return trustDomains;
    }
}
