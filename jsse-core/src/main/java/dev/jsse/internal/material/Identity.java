package dev.jsse.internal.material;

import dev.jsse.internal.Setting;
import dev.jsse.internal.material.format.ChainBuilder;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;

/**
 * A private key with its chain, leaf first.
 *
 * @param setting the store that it came from
 */
public record Identity(Setting setting, String alias, PrivateKey key, List<X509Certificate> chain) {

    public X509Certificate leaf() {
        return chain.get(0);
    }

    /** The leaf and the intermediate CAs. A peer uses its own copy of a root. */
    public List<X509Certificate> chainWithoutRoot() {
        return chain.stream()
                .filter(certificate -> certificate.equals(leaf()) || !ChainBuilder.isSelfIssued(certificate))
                .toList();
    }

    /** Whether a token holds the key, and it has been removed or replaced there since it was read. */
    public boolean hasLostItsKey() {
        return key.getFormat() == null && !new KeyPairCheck(key).matches(leaf());
    }

    @Override
    public String toString() {
        return setting + " " + alias;
    }
}
