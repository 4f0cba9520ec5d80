package dev.jsse.internal.material.format;

import dev.jsse.internal.Certificates;
import java.security.GeneralSecurityException;
import java.security.NoSuchAlgorithmException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;

/** Builds certificate chains, from the leaf up, out of a pool of certificates. */
public final class ChainBuilder {

    /** Far more than any peer accepts. It bounds the work on a pool that is all one name. */
    private static final int MAX_LENGTH = 32;

    private final Map<X500Principal, List<X509Certificate>> bySubject = new HashMap<>();

    public ChainBuilder(Collection<X509Certificate> pool) {
        Instant now = Instant.now();
        // Of several forms of one CA, a cross-signed one leads to more roots than the self-signed one.
        pool.stream()
                .sorted(Comparator.comparing((X509Certificate issuer) -> !Certificates.isValidAt(issuer, now))
                        .thenComparing(ChainBuilder::isSelfIssued))
                .forEach(certificate -> bySubject
                        .computeIfAbsent(certificate.getSubjectX500Principal(), subject -> new ArrayList<>())
                        .add(certificate));
    }

    /** The leaf, then each issuer that the pool has. */
    public List<X509Certificate> from(X509Certificate leaf) {
        List<X509Certificate> chain = new ArrayList<>(List.of(leaf));
        while (chain.size() < MAX_LENGTH) {
            X509Certificate last = chain.get(chain.size() - 1);
            if (isSelfIssued(last) && signed(last, last)) {
                break;
            }
            Optional<X509Certificate> issuer = bySubject.getOrDefault(last.getIssuerX500Principal(), List.of()).stream()
                    .filter(candidate -> !chain.contains(candidate) && signed(candidate, last))
                    .findFirst();
            if (issuer.isEmpty()) {
                break;
            }
            chain.add(issuer.get());
        }
        return List.copyOf(chain);
    }

    public static boolean isSelfIssued(X509Certificate certificate) {
        return certificate.getSubjectX500Principal().equals(certificate.getIssuerX500Principal());
    }

    /** Whether the issuer's name and key are those that the certificate was issued under. */
    public static boolean issued(X509Certificate issuer, X509Certificate certificate) {
        return issuer.getSubjectX500Principal().equals(certificate.getIssuerX500Principal())
                && signed(issuer, certificate);
    }

    /** Where this JVM lacks the algorithm or curve, a matching name is enough: the peer validates the chain. */
    private static boolean signed(X509Certificate issuer, X509Certificate certificate) {
        try {
            certificate.verify(issuer.getPublicKey());
            return true;
        } catch (GeneralSecurityException | RuntimeException e) {
            return e instanceof NoSuchAlgorithmException || FormatErrors.mentions(e, "curve not supported");
        }
    }
}
