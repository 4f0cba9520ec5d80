package dev.jsse.internal.generation;

import dev.jsse.internal.material.Expiry;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.format.ChainBuilder;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Guesses what a peer makes of our own chains, from the roots that this context or the JVM trusts. */
public final class KnownIssuers {

    private final Generation generation;

    public KnownIssuers(Generation generation) {
        this.generation = generation;
    }

    /**
     * The certificates of a chain whose dates a peer checks. It uses its own copy of a root, and so has no need of the
     * chain's, nor of a cross-certificate that ties that root to an older one.
     */
    public List<X509Certificate> needed(Identity identity, Instant now) {
        List<X509Certificate> links = identity.chain().stream()
                .filter(link -> link.equals(identity.leaf()) || !ChainBuilder.isSelfIssued(link))
                .toList();
        for (int i = 1; i < links.size(); i++) {
            X509Certificate below = links.get(i - 1);
            if (Expiry.of(links.get(i), now) != Expiry.VALID && hasRoot(below)) {
                return links.subList(0, i);
            }
        }
        return links;
    }

    /** Whether a known root issued the certificate. */
    boolean hasRoot(X509Certificate certificate) {
        return isIssuedByRoot(certificate, generation.trust().getAcceptedIssuers())
                || isIssuedByRoot(certificate, jvmRoots());
    }

    /** The intermediate CA in the trust store that issued the certificate. */
    Optional<X509Certificate> trustedIntermediate(X509Certificate certificate) {
        return generation.trust().configured().stream()
                .filter(anchor -> !ChainBuilder.isSelfIssued(anchor) && ChainBuilder.issued(anchor, certificate))
                .findFirst();
    }

    private static boolean isIssuedByRoot(X509Certificate certificate, X509Certificate[] anchors) {
        return Stream.of(anchors)
                .anyMatch(root -> ChainBuilder.isSelfIssued(root) && ChainBuilder.issued(root, certificate));
    }

    private static X509Certificate[] jvmRoots() {
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init((KeyStore) null);
            return ((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers();
        } catch (GeneralSecurityException | RuntimeException e) {
            // This context may have no use for the JVM's trust, so a fault there is none of its own.
            return new X509Certificate[0];
        }
    }
}
