package dev.jsse.internal.trust.path;

import dev.jsse.internal.material.format.ChainBuilder;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * Which of the trusted certificates issued which. To the JDK each is an anchor, at which a path ends and of which
 * nothing is checked. Here one that another has issued is also an <em>intermediate CA</em> below that other.
 */
public final class CaHierarchy {

    /** CAs that all sign one another have more ways up than anyone needs. */
    private static final int MAX_STEPS = 256;

    private final List<X509Certificate> anchors;

    /** Only anchors are keys, so peers can't make this grow. */
    private final Map<X509Certificate, List<List<X509Certificate>>> paths = new ConcurrentHashMap<>();

    private final Map<X509Certificate, Optional<String>> keyIds = new ConcurrentHashMap<>();
    private final Map<X509Certificate, Boolean> selfSigned = new ConcurrentHashMap<>();

    private volatile @Nullable Map<X500Principal, List<X509Certificate>> bySubject;

    public CaHierarchy(List<X509Certificate> anchors) {
        this.anchors = anchors;
    }

    public List<X509Certificate> all() {
        return anchors;
    }

    /** The index is not made at start-up: hashing names is slow, and many a server never checks a chain. */
    public List<X509Certificate> named(X500Principal subject) {
        Map<X500Principal, List<X509Certificate>> index = bySubject;
        if (index == null) {
            index = anchors.stream().collect(Collectors.groupingBy(X509Certificate::getSubjectX500Principal));
            bySubject = index;
        }
        return index.getOrDefault(subject, List.of());
    }

    /** Those of that name whose key identifier, if both sides have one, is the given one. The JDK tries no others. */
    public List<X509Certificate> named(X500Principal subject, @Nullable String keyId) {
        return named(subject).stream()
                .filter(anchor -> keyId == null
                        || keyIds.computeIfAbsent(anchor, unused -> Optional.ofNullable(Pkix.keyId(anchor)))
                                .map(keyId::equals)
                                .orElse(true))
                .toList();
    }

    /**
     * Those of that name that have the key which made a signature. Many CAs can share a name, so the search starts
     * with the key identifier and ends at the first key that verifies.
     */
    public List<X509Certificate> signers(
            X500Principal subject, @Nullable String keyId, Predicate<X509Certificate> verifies) {
        List<X509Certificate> named = named(subject);
        return Stream.concat(named(subject, keyId).stream(), named.stream())
                .distinct()
                .filter(verifies)
                .findFirst()
                .map(signer -> named.stream()
                        .filter(other -> Pkix.haveSameNameAndKey(other, signer))
                        .toList())
                .orElse(List.of());
    }

    public boolean isSelfSigned(X509Certificate anchor) {
        return selfSigned.computeIfAbsent(
                anchor, unused -> ChainBuilder.isSelfIssued(anchor) && Pkix.isSignedBy(anchor, anchor));
    }

    public boolean contains(X509Certificate certificate) {
        return named(certificate.getSubjectX500Principal()).contains(certificate);
    }

    public boolean containsNameAndKeyOf(X509Certificate certificate) {
        return named(certificate.getSubjectX500Principal()).stream()
                .anyMatch(anchor -> Pkix.haveSameNameAndKey(anchor, certificate));
    }

    public boolean isIntermediate(X509Certificate anchor) {
        return pathsFrom(anchor).get(0).size() > 1;
    }

    /** Each way from this anchor up to a topmost one, with both ends. Never empty. */
    public List<List<X509Certificate>> pathsFrom(X509Certificate anchor) {
        List<List<X509Certificate>> known = paths.get(anchor);
        return known != null ? known : paths.computeIfAbsent(anchor, this::climb);
    }

    private List<List<X509Certificate>> climb(X509Certificate anchor) {
        List<List<X509Certificate>> whole = new ArrayList<>();
        List<List<X509Certificate>> open = new ArrayList<>(List.of(List.of(anchor)));
        for (int step = 0; step < open.size() && step < MAX_STEPS; step++) {
            List<X509Certificate> upward = open.get(step);
            List<X509Certificate> issuers = issuersOf(upward.get(upward.size() - 1));
            if (issuers.isEmpty()) {
                whole.add(upward);
            }
            for (X509Certificate issuer : issuers) {
                if (upward.stream().noneMatch(below -> Pkix.haveSameNameAndKey(below, issuer))) {
                    open.add(Stream.concat(upward.stream(), Stream.of(issuer)).toList());
                }
            }
        }
        // In a circle of cross-certificates none is above the others.
        return whole.isEmpty() ? List.of(List.of(anchor)) : List.copyOf(whole);
    }

    private List<X509Certificate> issuersOf(X509Certificate certificate) {
        X500Principal name = certificate.getIssuerX500Principal();
        Predicate<X509Certificate> candidate =
                issuer -> !Pkix.haveSameNameAndKey(issuer, certificate) && Pkix.mayIssue(issuer);
        if (named(name).stream().noneMatch(candidate) || isSelfSigned(certificate)) {
            return List.of();
        }
        return signers(name, Pkix.authorityKeyId(certificate), issuer -> Pkix.isSignedBy(certificate, issuer)).stream()
                .filter(candidate)
                .toList();
    }
}
