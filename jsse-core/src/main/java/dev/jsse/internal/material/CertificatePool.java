package dev.jsse.internal.material;

import dev.jsse.internal.material.format.ChainBuilder;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The certificates among which a private key finds its own, and then its issuers. */
final class CertificatePool {

    /** Up to here, verifying a signature against each certificate costs about as much as deriving the public key. */
    private static final int FEW = 4;

    /** Enough for a hundred keys in any order. A file in the same order as its keys is allowed its own on top. */
    private static final int MAX_MISSES = 20_000;

    private final List<X509Certificate> leaves;
    private final Set<X509Certificate> all;
    private final Map<Object, List<X509Certificate>> byPublicKey;
    private final ChainBuilder chains;
    private int lastMatch;
    private int misses;

    /** @param leaves those of {@code all} that may be a key's own certificate */
    CertificatePool(Set<X509Certificate> leaves, Set<X509Certificate> all) {
        this.leaves = List.copyOf(leaves);
        this.all = all;
        this.byPublicKey = leaves.stream().collect(Collectors.groupingBy(leaf -> PublicKeyIds.of(leaf.getPublicKey())));
        this.chains = new ChainBuilder(all);
    }

    List<X509Certificate> leaves() {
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
        return byPublicKey.getOrDefault(id != null ? id : search(check), List.of()).stream()
                .filter(check::matches)
                .toList();
    }

    /** Whether keys with no derivable public key have been tried against too many certificates, which is quadratic. */
    boolean hasSearchedTooLong() {
        return misses > MAX_MISSES + 2 * leaves.size();
    }

    /** Starts at the last match, since files tend to list keys and certificates in the same order. */
    private @Nullable Object search(KeyPairCheck check) {
        for (int step = 0; step < leaves.size(); step++) {
            int index = (lastMatch + step) % leaves.size();
            if (check.matches(leaves.get(index))) {
                lastMatch = index;
                return PublicKeyIds.of(leaves.get(index).getPublicKey());
            }
            // A certificate for another kind of key costs no verification.
            misses += leaves.get(index)
                            .getPublicKey()
                            .getAlgorithm()
                            .equals(check.key().getAlgorithm())
                    ? 1
                    : 0;
        }
        return null;
    }
}
