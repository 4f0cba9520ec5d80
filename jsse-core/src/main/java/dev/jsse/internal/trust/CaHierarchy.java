package dev.jsse.internal.trust;

import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * Which of the trusted certificates issued which. To the JDK each is an anchor, at which a path ends and of which
 * nothing is checked. Here one that another has issued is also a <em>link</em> below that other.
 */
final class CaHierarchy {

    /** CAs that all sign one another have more ways up than anyone needs. */
    private static final int MOST_STEPS = 256;

    private final List<X509Certificate> anchors;

    /** Only anchors are keys, so peers can't make this grow. */
    private final Map<X509Certificate, List<List<X509Certificate>>> lines = new ConcurrentHashMap<>();

    private volatile @Nullable Map<X500Principal, List<X509Certificate>> bySubject;

    CaHierarchy(List<X509Certificate> anchors) {
        this.anchors = anchors;
    }

    List<X509Certificate> all() {
        return anchors;
    }

    /** The index is not made at start-up: hashing names is slow, and many a server never checks a chain. */
    List<X509Certificate> named(X500Principal subject) {
        Map<X500Principal, List<X509Certificate>> index = bySubject;
        if (index == null) {
            index = anchors.stream().collect(Collectors.groupingBy(X509Certificate::getSubjectX500Principal));
            bySubject = index;
        }
        return index.getOrDefault(subject, List.of());
    }

    boolean contains(X509Certificate certificate) {
        return named(certificate.getSubjectX500Principal()).contains(certificate);
    }

    boolean hasTwinOf(X509Certificate certificate) {
        return named(certificate.getSubjectX500Principal()).stream()
                .anyMatch(anchor -> Pkix.areTwins(anchor, certificate));
    }

    boolean isLink(X509Certificate anchor) {
        return linesFrom(anchor).get(0).size() > 1;
    }

    /** Each way from this anchor up to a topmost one, with both ends. Never empty. */
    List<List<X509Certificate>> linesFrom(X509Certificate anchor) {
        List<List<X509Certificate>> known = lines.get(anchor);
        return known != null ? known : lines.computeIfAbsent(anchor, this::climb);
    }

    private List<List<X509Certificate>> climb(X509Certificate anchor) {
        List<List<X509Certificate>> whole = new ArrayList<>();
        List<List<X509Certificate>> open = new ArrayList<>(List.of(List.of(anchor)));
        for (int step = 0; step < open.size() && step < MOST_STEPS; step++) {
            List<X509Certificate> line = open.get(step);
            List<X509Certificate> issuers = issuersOf(line.get(line.size() - 1));
            if (issuers.isEmpty()) {
                whole.add(line);
            }
            for (X509Certificate issuer : issuers) {
                if (line.stream().noneMatch(below -> Pkix.areTwins(below, issuer))) {
                    open.add(Stream.concat(line.stream(), Stream.of(issuer)).toList());
                }
            }
        }
        // In a circle of cross-certificates none is above the others.
        return whole.isEmpty() ? List.of(List.of(anchor)) : List.copyOf(whole);
    }

    private List<X509Certificate> issuersOf(X509Certificate certificate) {
        return named(certificate.getIssuerX500Principal()).stream()
                .filter(issuer -> !Pkix.areTwins(issuer, certificate)
                        && Pkix.mayIssue(issuer)
                        && Pkix.isSignedBy(certificate, issuer))
                .toList();
    }
}
