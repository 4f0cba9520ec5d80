package dev.jsse.internal.identity;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.HostName;
import java.net.Socket;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Finds the certificates for a requested server name in constant time. */
final class SniIndex {

    private final List<KeyCandidate> all;
    private final boolean severalKeyTypes;
    private final Map<HostName, List<KeyCandidate>> byName = new HashMap<>();

    /** An RSA and an EC certificate for the same names are one identity with two key types. */
    private final Map<Set<HostName>, List<KeyCandidate>> byNameSet = new LinkedHashMap<>();

    SniIndex(List<KeyCandidate> all) {
        this.all = all;
        this.severalKeyTypes = mixesKeyTypes(all);
        for (KeyCandidate candidate : all) {
            Set<HostName> names = names(candidate);
            byNameSet.computeIfAbsent(names, unused -> new ArrayList<>()).add(candidate);
            names.forEach(name ->
                    byName.computeIfAbsent(name, unused -> new ArrayList<>()).add(candidate));
        }
    }

    /**
     * The keys that may answer a client.
     *
     * @param best JSSE asks for one key type after another, so others must not answer for a type that these lack
     * @param fallback the wildcard's keys, for a client that has no cipher suite for those of the exact name
     */
    record Choice(List<KeyCandidate> best, List<KeyCandidate> fallback) {}

    /** Of the keys that the client accepts: the exact name's, a wildcard's, or the first. Valid ones come first. */
    Choice choose(SSLSession session, @Nullable Socket socket, @Nullable SSLEngine engine, long now) {
        Predicate<String> hasSuite =
                severalKeyTypes ? HandshakeSessions.sharesSuiteFor(session, socket, engine) : keyType -> true;
        Predicate<KeyCandidate> client =
                candidate -> candidate.acceptedBy(session) && hasSuite.test(candidate.keyType());
        String requested = HandshakeSessions.serverName(session);
        if (requested != null) {
            HostName name = new HostName(requested);
            List<KeyCandidate> exact = accepted(byName.getOrDefault(name, List.of()), client);
            List<KeyCandidate> wildcard = accepted(wildcardsFor(name), client);
            List<KeyCandidate> validWildcard = valid(wildcard, now);
            for (List<KeyCandidate> group : List.of(valid(exact, now), validWildcard, exact, wildcard)) {
                if (!group.isEmpty()) {
                    return new Choice(group, validWildcard);
                }
            }
        }
        for (List<KeyCandidate> group : byNameSet.values()) {
            List<KeyCandidate> valid = valid(accepted(group, client), now);
            if (!valid.isEmpty()) {
                return new Choice(valid, List.of());
            }
        }
        List<KeyCandidate> first = accepted(byNameSet.values().iterator().next(), client);
        return new Choice(first.isEmpty() ? all : first, List.of());
    }

    /** Whether each of the candidate's names is served by a certificate that is valid. */
    boolean hasValidCertificatesFor(KeyCandidate candidate, long now) {
        Set<HostName> names = names(candidate);
        return names.isEmpty()
                ? !valid(byNameSet.getOrDefault(names, List.of()), now).isEmpty()
                : names.stream().noneMatch(name -> valid(serving(name), now).isEmpty());
    }

    boolean mixesKeyTypes() {
        return mixesKeyTypes(byNameSet.values().iterator().next())
                || byName.keySet().stream().map(this::serving).anyMatch(SniIndex::mixesKeyTypes);
    }

    private List<KeyCandidate> serving(HostName name) {
        return Stream.concat(byName.getOrDefault(name, List.of()).stream(), wildcardsFor(name).stream())
                .toList();
    }

    private List<KeyCandidate> wildcardsFor(HostName name) {
        HostName wildcard = name.wildcard();
        return wildcard == null ? List.of() : byName.getOrDefault(wildcard, List.of());
    }

    private static List<KeyCandidate> valid(List<KeyCandidate> group, long now) {
        return group.stream().filter(candidate -> candidate.isValidAt(now)).toList();
    }

    private static boolean mixesKeyTypes(List<KeyCandidate> group) {
        return group.stream().map(KeyCandidate::keyType).distinct().count() > 1;
    }

    private static List<KeyCandidate> accepted(List<KeyCandidate> group, Predicate<KeyCandidate> client) {
        return group.stream().filter(client).toList();
    }

    /** As for Java's clients, the common name counts only where there is no DNS name. */
    private static Set<HostName> names(KeyCandidate candidate) {
        X509Certificate leaf = candidate.identity().leaf();
        Set<HostName> names = new HashSet<>(Certificates.hostNames(leaf));
        return names.isEmpty()
                ? Certificates.commonNames(leaf).stream().map(HostName::new).collect(Collectors.toSet())
                : names;
    }
}
