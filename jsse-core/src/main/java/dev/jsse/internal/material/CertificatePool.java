package dev.jsse.internal.material;

import dev.jsse.internal.material.format.ChainBuilder;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The certificates among which a private key finds its own, and then its issuers. */
final class CertificatePool {

    /** Up to here, verifying a signature against each certificate costs about as much as deriving the public key. */
    private static final int FEW = 4;

    private final Set<X509Certificate> leaves;
    private final Set<X509Certificate> all;
    private final Map<Object, List<X509Certificate>> byPublicKey;
    private final ChainBuilder chains;

    /** @param leaves those of {@code all} that may be a key's own certificate */
    CertificatePool(Set<X509Certificate> leaves, Set<X509Certificate> all) {
        this.leaves = leaves;
        this.all = all;
        this.byPublicKey = leaves.stream().collect(Collectors.groupingBy(leaf -> PublicKeyIds.of(leaf.getPublicKey())));
        this.chains = new ChainBuilder(all);
    }

    Set<X509Certificate> leaves() {
        return leaves;
    }

    Set<X509Certificate> all() {
        return all;
    }

    List<X509Certificate> chainOf(X509Certificate leaf) {
        return chains.from(leaf);
    }

    /** The certificates for the key. The index only narrows the search: each one must verify the key's signature. */
    List<X509Certificate> matching(KeyPairCheck check) {
        Object id = leaves.size() > FEW ? check.publicKeyId() : null;
        if (id != null) {
            return verified(byPublicKey.getOrDefault(id, List.of()), check);
        }
        return leaves.stream()
                .filter(check::matches)
                .findFirst()
                .map(match ->
                        verified(byPublicKey.getOrDefault(PublicKeyIds.of(match.getPublicKey()), List.of()), check))
                .orElse(List.of());
    }

    private static List<X509Certificate> verified(Collection<X509Certificate> candidates, KeyPairCheck check) {
        return candidates.stream().filter(check::matches).toList();
    }
}
