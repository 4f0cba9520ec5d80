package dev.jsse.internal.material.format;

import dev.jsse.internal.material.resource.ResourceOrigin;
import java.security.KeyStore;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a resource holds, in its order. Readers add to it. */
public final class Contents {

    private final ResourceOrigin origin;
    private final List<KeyEntry> keys = new ArrayList<>();
    private final Set<X509Certificate> certificates = new LinkedHashSet<>();
    private final Map<X509Certificate, String> aliases = new HashMap<>();
    private final Set<X509Certificate> rejected = new LinkedHashSet<>();
    private final List<X509CRL> crls = new ArrayList<>();
    private final Set<String> others = new LinkedHashSet<>();
    private @Nullable KeyStore store;

    Contents(ResourceOrigin origin) {
        this.origin = origin;
    }

    public ResourceOrigin origin() {
        return origin;
    }

    public List<KeyEntry> keys() {
        return keys;
    }

    /** The certificates that are not only part of a key entry's chain. */
    public Set<X509Certificate> certificates() {
        return certificates;
    }

    /** The names that a store gives to certificates. */
    public Map<X509Certificate, String> aliases() {
        return aliases;
    }

    /** The certificates that OpenSSL's trust settings rule out for TLS. */
    public Set<X509Certificate> rejected() {
        return rejected;
    }

    public List<X509CRL> crls() {
        return crls;
    }

    /** What else there is, as phrases such as "a public key". */
    public Set<String> others() {
        return others;
    }

    /** The provider's store, if one read the resource. */
    public @Nullable KeyStore store() {
        return store;
    }

    void setStore(KeyStore store) {
        this.store = store;
    }

    /** A copy that keeps no key or CRL in memory. */
    Contents certificatesOnly() {
        Contents copy = new Contents(origin);
        copy.addCertificatesOf(this);
        return copy;
    }

    void addCertificatesOf(Contents other) {
        certificates.addAll(other.certificates);
        rejected.addAll(other.rejected);
    }

    /** All certificates, including those in the chains of key entries. */
    public Set<X509Certificate> allCertificates() {
        Set<X509Certificate> all = new LinkedHashSet<>();
        keys.forEach(key -> all.addAll(key.chain()));
        all.addAll(certificates);
        return all;
    }

    /** Describes the content for a message, leaving out the given kinds. */
    public List<String> describeWithout(Kind... kinds) {
        List<Kind> left = new ArrayList<>(List.of(Kind.values()));
        left.removeAll(List.of(kinds));
        List<String> phrases = new ArrayList<>();
        for (Kind kind : left) {
            int count = switch (kind) {
                case KEY -> keys.size();
                case CERTIFICATE -> certificates.size();
                case CRL -> crls.size();
            };
            if (count > 0) {
                phrases.add(count == 1 ? "a " + kind.noun() : count + " " + kind.noun() + "s");
            }
        }
        others.stream().limit(8).forEach(phrases::add);
        return phrases;
    }

    /** The fix to suggest, if this holds something that is often mistaken for material. */
    public Optional<String> advice() {
        return WrongFileTypes.adviceFor(others);
    }

    /** The kinds of content that can be used. */
    public enum Kind {
        KEY("private key"),
        CERTIFICATE("certificate"),
        CRL("CRL");

        private final String noun;

        Kind(String noun) {
            this.noun = noun;
        }

        public String noun() {
            return noun;
        }
    }
}
