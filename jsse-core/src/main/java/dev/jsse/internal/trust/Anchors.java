package dev.jsse.internal.trust;

import dev.jsse.CertificateMaterial;
import dev.jsse.internal.Certificates;
import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The configured trust anchors, and which of them belong to SPIFFE trust domains.
 *
 * @param general those that a store trusts outside any trust domain
 * @param domains the bundle of each trust domain
 * @param ownDomains those in which this workload has an ID. The others are federated
 */
record Anchors(
        List<X509Certificate> all,
        Set<X509Certificate> general,
        Map<String, Set<X509Certificate>> domains,
        Set<String> ownDomains) {

    static final Anchors NONE = of(List.of());

    private static final Pattern SPIFFE_ID = Pattern.compile("(?i)spiffe://([^/]*)");

    static Anchors of(List<X509Certificate> store) {
        return new Anchors(store, Set.copyOf(store), Map.of(), Set.of());
    }

    static Anchors of(List<X509Certificate> all, CertificateMaterial material) {
        Map<String, Set<X509Certificate>> domains = new HashMap<>();
        material.trustDomains().forEach((name, bundle) -> domains.put(name, Set.copyOf(bundle)));
        Set<String> own = material.keys().values().stream()
                .flatMap(key -> domainsOf((X509Certificate) key.getCertificate()))
                .filter(domains::containsKey)
                .collect(Collectors.toSet());
        return new Anchors(all, Set.copyOf(material.trusted()), domains, own);
    }

    static Anchors merge(List<Anchors> stores) {
        Set<X509Certificate> all = new LinkedHashSet<>();
        Set<X509Certificate> general = new HashSet<>();
        Map<String, Set<X509Certificate>> domains = new HashMap<>();
        Set<String> own = new HashSet<>();
        for (Anchors store : stores) {
            all.addAll(store.all);
            general.addAll(store.general);
            store.domains.forEach((name, bundle) ->
                    domains.computeIfAbsent(name, unused -> new HashSet<>()).addAll(bundle));
            own.addAll(store.ownDomains);
        }
        return new Anchors(List.copyOf(all), general, domains, own);
    }

    /** Which anchors, the JVM's among them, may vouch for this certificate. */
    Predicate<X509Certificate> vouchingFor(X509Certificate leaf) {
        List<String> claimed = domainsOf(leaf).filter(domains::containsKey).toList();
        if (claimed.isEmpty()) {
            return anchor ->
                    general.contains(anchor) || domains.values().stream().noneMatch(cas -> cas.contains(anchor));
        }
        // A second URI could be an ID of any other domain, and allowed peers would match it.
        boolean isSvid = Certificates.uriNames(leaf).size() == 1 && leaf.getBasicConstraints() < 0;
        return isSvid ? Objects.requireNonNull(domains.get(claimed.get(0)))::contains : anchor -> false;
    }

    /** Whether the certificate has an ID of a federated domain, whose CAs have no say over DNS names. */
    boolean isFederated(X509Certificate leaf) {
        return !domains.isEmpty()
                && domainsOf(leaf).anyMatch(name -> domains.containsKey(name) && !ownDomains.contains(name));
    }

    private static Stream<String> domainsOf(X509Certificate certificate) {
        return Certificates.uriNames(certificate).stream()
                .map(SPIFFE_ID::matcher)
                .filter(Matcher::lookingAt)
                .map(id -> id.group(1).toLowerCase(Locale.ROOT));
    }
}
