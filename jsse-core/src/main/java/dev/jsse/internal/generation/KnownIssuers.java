package dev.jsse.internal.generation;

import dev.jsse.internal.material.Expiry;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.format.ChainBuilder;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** Guesses what a peer makes of our own chains, from the roots that this context or the JVM trusts. */
public final class KnownIssuers {

    private final LoadedMaterial generation;

    /** Each set of CAs is indexed on first use, since one instance may be asked about thousands of chains. */
    private @Nullable Map<X500Principal, List<X509Certificate>> trusted;

    private @Nullable Map<X500Principal, List<X509Certificate>> jvm;
    private @Nullable Map<X500Principal, List<X509Certificate>> configured;

    public KnownIssuers(LoadedMaterial generation) {
        this.generation = generation;
    }

    /**
     * The certificates of a chain whose dates a peer checks. It uses its own copy of a root, and so has no need of the
     * chain's, nor of a cross-certificate that ties that root to an older one.
     */
    public List<X509Certificate> needed(Identity identity, Instant now) {
        List<X509Certificate> links = identity.chainWithoutRoot();
        for (int i = 1; i < links.size(); i++) {
            X509Certificate below = links.get(i - 1);
            if (Expiry.of(links.get(i), now) != Expiry.VALID && hasRoot(below)) {
                return links.subList(0, i);
            }
        }
        return links;
    }

    /** The earliest end of validity among the certificates that a peer needs for as long as the leaf lasts. */
    public Instant expiry(Identity identity) {
        return needed(identity, identity.leaf().getNotAfter().toInstant()).stream()
                .map(link -> link.getNotAfter().toInstant())
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** Whether a known root issued the certificate. */
    boolean hasRoot(X509Certificate certificate) {
        trusted =
                trusted != null ? trusted : bySubject(List.of(generation.trust().getAcceptedIssuers()));
        if (issuer(certificate, trusted, true).isPresent()) {
            return true;
        }
        jvm = jvm != null ? jvm : bySubject(List.of(jvmRoots()));
        return issuer(certificate, jvm, true).isPresent();
    }

    /** The intermediate CA in the trust store that issued the certificate. */
    Optional<X509Certificate> trustedIntermediate(X509Certificate certificate) {
        configured =
                configured != null ? configured : bySubject(generation.trust().configured());
        return issuer(certificate, configured, false);
    }

    private static Optional<X509Certificate> issuer(
            X509Certificate certificate, Map<X500Principal, List<X509Certificate>> cas, boolean root) {
        return cas.getOrDefault(certificate.getIssuerX500Principal(), List.of()).stream()
                .filter(ca -> ChainBuilder.isSelfIssued(ca) == root && ChainBuilder.issued(ca, certificate))
                .findFirst();
    }

    private static Map<X500Principal, List<X509Certificate>> bySubject(List<X509Certificate> cas) {
        return cas.stream().collect(Collectors.groupingBy(X509Certificate::getSubjectX500Principal));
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
