package dev.jsse.internal.identity;

import dev.jsse.internal.Certificates;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Finds the certificates for a requested server name in constant time. */
final class ServerNames {

    private final List<Candidate> all;
    private final List<Candidate> first;
    private final Map<String, List<Candidate>> byName = new HashMap<>();

    ServerNames(List<Candidate> all) {
        this.all = all;
        for (Candidate candidate : all) {
            names(candidate)
                    .forEach(name -> byName.computeIfAbsent(name, unused -> new ArrayList<>())
                            .add(candidate));
        }
        // An RSA and an EC certificate for the same names are one identity with two key types.
        Set<String> firstNames = names(all.get(0));
        this.first = all.stream()
                .filter(candidate -> names(candidate).equals(firstNames))
                .toList();
    }

    /**
     * The best group with a key that the client accepts: the exact name, a wildcard, or the first. JSSE asks for one
     * key type after another, so a lesser group must not answer for a type that the best one lacks.
     */
    List<Candidate> candidates(@Nullable SSLSession session) {
        String name = Handshakes.serverName(session);
        if (name != null) {
            int dot = name.indexOf('.');
            for (String key : dot > 0 ? List.of(name, "*" + name.substring(dot)) : List.of(name)) {
                List<Candidate> named = accepted(byName.getOrDefault(key, List.of()), session);
                if (!named.isEmpty()) {
                    return named;
                }
            }
        }
        List<Candidate> fallback = accepted(first, session);
        return fallback.isEmpty() ? all : fallback;
    }

    boolean mixesKeyTypes() {
        return mixesKeyTypes(first) || byName.values().stream().anyMatch(ServerNames::mixesKeyTypes);
    }

    private static boolean mixesKeyTypes(List<Candidate> group) {
        return group.stream()
                        .map(candidate ->
                                candidate.identity().leaf().getPublicKey().getAlgorithm())
                        .distinct()
                        .count()
                > 1;
    }

    private static List<Candidate> accepted(List<Candidate> group, @Nullable SSLSession session) {
        return group.stream().filter(candidate -> candidate.acceptedBy(session)).toList();
    }

    /** As for Java's clients, the common name counts only where there is no DNS name. */
    private static Set<String> names(Candidate candidate) {
        X509Certificate leaf = candidate.identity().leaf();
        Set<String> names = new HashSet<>(Certificates.dnsNames(leaf));
        if (!names.isEmpty()) {
            return names;
        }
        try {
            return new LdapName(leaf.getSubjectX500Principal().getName())
                    .getRdns().stream()
                            .filter(part -> part.getType().equalsIgnoreCase("CN"))
                            .map(part -> part.getValue().toString().toLowerCase(Locale.ROOT))
                            .collect(Collectors.toSet());
        } catch (InvalidNameException e) {
            return names;
        }
    }
}
