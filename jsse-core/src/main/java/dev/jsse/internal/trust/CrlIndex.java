package dev.jsse.internal.trust;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import java.security.PublicKey;
import java.security.cert.CRLReason;
import java.security.cert.X509CRLEntry;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * What the configured lists say of a certificate. Two questions are kept apart. Any list whose signature holds
 * can <em>name</em> it, whatever its scope and dates. Only lists that are meant for it, with every reason between them,
 * <em>cover</em> it. The JDK's checker is of no use here: it knows no deltas, and stops at the first list that covers.
 */
final class CrlIndex {

    record Listing(Crl list, X509CRLEntry entry) {}

    private final CaHierarchy hierarchy;
    private final Map<X500Principal, List<Crl>> byIssuer;
    private final List<Crl> indirect;

    CrlIndex(List<Crl> lists, CaHierarchy hierarchy) {
        this.hierarchy = hierarchy;
        this.byIssuer = lists.stream().collect(Collectors.groupingBy(Crl::issuer));
        this.indirect = lists.stream().filter(list -> list.scope().indirect()).toList();
    }

    boolean isEmpty() {
        return byIssuer.isEmpty();
    }

    /** Whether any list has an entry for the certificate, whoever signed that list. */
    boolean mention(X509Certificate certificate) {
        return candidates(certificate).stream().anyMatch(list -> list.entryFor(certificate) != null);
    }

    /** The entry that revokes the first certificate of the path. */
    @Nullable
    Listing naming(CertificatePath path, Instant now) {
        for (Crl list : candidates(path.first())) {
            X509CRLEntry entry = list.entryFor(path.first());
            if (entry == null || (list.isDelta() && entry.getRevocationReason() == CRLReason.REMOVE_FROM_CRL)) {
                continue;
            }
            List<PublicKey> keys =
                    signers(list, path).map(X509Certificate::getPublicKey).toList();
            // A revocation is final, and so outlives its CRL. Only a hold can end.
            boolean ended = entry.getRevocationReason() == CRLReason.CERTIFICATE_HOLD
                    && keys.stream()
                            .anyMatch(key -> isLifted(path.first(), list, key, now) || isSuperseded(list, key, now));
            if (!keys.isEmpty() && !ended) {
                return new Listing(list, entry);
            }
        }
        return null;
    }

    /** The lists of the certificate's issuer, and of those whom it names as its lists' signers. */
    List<Crl> meantFor(X509Certificate certificate, List<DistributionPoint> points) {
        List<Crl> lists = new ArrayList<>();
        for (Crl list : candidates(certificate)) {
            if (list.issuer().equals(certificate.getIssuerX500Principal())
                    || points.stream().anyMatch(point -> point.signers().contains(list.issuer()))) {
                lists.add(list);
            }
        }
        return lists;
    }

    /**
     * Why these lists, of which there is at least one, don't cover the first certificate of the path. Null if they do.
     * The words go on from "the CRL of X".
     */
    @Nullable
    String gap(CertificatePath path, List<DistributionPoint> points, List<Crl> lists, Instant now) {
        int covered = 0;
        List<Crl> inScope = new ArrayList<>();
        for (Crl list : lists) {
            int reasons = list.scope().reasonsFor(path.first(), points, list.issuer());
            if (reasons != 0) {
                inScope.add(list);
                if (!list.isDelta() && list.flaw() == null && list.isCurrent(now) && speaksFor(list, path, now)) {
                    covered |= reasons;
                }
            }
            if (covered == DistributionPoint.ALL_REASONS) {
                return null;
            }
        }
        if (inScope.isEmpty()) {
            List<Object> names = points.subList(0, points.size() - 1).stream()
                    .flatMap(point -> point.names().stream())
                    .toList();
            return "is limited to other certificates. Add the list "
                    + (names.isEmpty() ? "that is for all of them." : "that is published at " + Text.some(names) + ".");
        }
        return explain(path, inScope, covered, now);
    }

    /** Whether a required one of these lists would count for the first certificate of the path, but for its dates. */
    boolean anyOutOfDate(CertificatePath path, List<DistributionPoint> points, List<Crl> lists, Instant now) {
        return lists.stream()
                .anyMatch(list -> list.isRequired()
                        && !list.isDelta()
                        && !list.isCurrent(now)
                        && list.scope().reasonsFor(path.first(), points, list.issuer()) != 0
                        && speaksFor(list, path, now));
    }

    private String explain(CertificatePath path, List<Crl> inScope, int covered, Instant now) {
        List<Crl> signed =
                inScope.stream().filter(list -> speaksFor(list, path, now)).toList();
        if (signed.isEmpty()) {
            return "gives no usable answer: "
                    + (inScope.get(0).issuer().equals(path.first().getIssuerX500Principal())
                            ? "it is not signed with the key that issued the certificate. Add that key's list."
                            : "no valid certificate in the trust store may sign it and verifies it."
                                    + " Put its signer's there.");
        }
        Crl missed = signed.stream()
                .filter(list -> !list.isDelta() && (list.scope().reasons() & ~covered) != 0)
                .filter(list -> list.flaw() != null || !list.isCurrent(now))
                .max(Comparator.comparing(Crl::issued))
                .orElse(null);
        if (missed != null) {
            return missed.flaw() != null
                    ? missed.flaw() + ". Ask the CA for another."
                    : missed.dates(now) + ". Fetch a current one.";
        }
        return covered == 0
                ? "is only a delta. Add the whole list that it is based on."
                : "is limited to some reasons for revocation. Add the lists for the others.";
    }

    private List<Crl> candidates(X509Certificate certificate) {
        X500Principal issuer = certificate.getIssuerX500Principal();
        List<Crl> own = byIssuer.getOrDefault(issuer, List.of());
        return indirect.isEmpty()
                ? own
                : Stream.concat(own.stream(), indirect.stream().filter(list -> !issuer.equals(list.issuer())))
                        .toList();
    }

    /** The certificates above this one, and those in the trust store, under which the list's signature holds. */
    private Stream<X509Certificate> signers(Crl list, CertificatePath path) {
        return Stream.concat(path.certificates().stream().skip(1), hierarchy.named(list.issuer()).stream())
                .filter(signer -> signed(signer, list));
    }

    private static boolean signed(X509Certificate signer, Crl list) {
        return signer.getSubjectX500Principal().equals(list.issuer()) && list.isSignedBy(signer.getPublicKey());
    }

    /**
     * To clear a certificate takes more than to refuse one. A CA's other key must be under the same root, or any
     * trusted namesake would do.
     */
    private boolean speaksFor(Crl list, CertificatePath path, Instant now) {
        if (signed(path.issuer(), list)) {
            return true;
        }
        boolean delegated = !list.issuer().equals(path.first().getIssuerX500Principal());
        return signers(list, path)
                .filter(Pkix::maySignLists)
                .anyMatch(signer -> path.certificates().indexOf(signer) > 0
                        || hierarchy.linesFrom(signer).stream()
                                .map(CertificatePath::new)
                                .anyMatch(line ->
                                        (delegated || Pkix.areTwins(line.top(), path.top())) && isSound(line, now)));
    }

    private boolean isSound(CertificatePath line, Instant now) {
        return !line.hasIssuer()
                || (Certificates.isValidAt(line.first(), now)
                        && naming(line, now) == null
                        && isSound(line.above(), now));
    }

    private boolean isLifted(X509Certificate certificate, Crl held, PublicKey key, Instant now) {
        return series(held, key, now).anyMatch(delta -> {
            X509CRLEntry entry = delta.entryFor(certificate);
            return entry != null
                    && entry.getRevocationReason() == CRLReason.REMOVE_FROM_CRL
                    && delta.flaw() == null
                    && delta.isLaterThan(held)
                    && hasBase(delta, key, now);
        });
    }

    /** Whether the list is out of date, and a later one says all that it did. A delta does not repeat its base. */
    private boolean isSuperseded(Crl list, PublicKey key, Instant now) {
        return !list.isCurrent(now)
                && series(list, key, now)
                        .anyMatch(other -> other.flaw() == null
                                && (list.isDelta() || !other.isDelta())
                                && (other.isLaterThan(list) || other.issued().isAfter(list.issued())));
    }

    private boolean hasBase(Crl delta, PublicKey key, Instant now) {
        return series(delta, key, now).anyMatch(list -> list.isBaseOf(delta));
    }

    /** The current lists with this one's issuer, scope and key. */
    private Stream<Crl> series(Crl member, PublicKey key, Instant now) {
        return Objects.requireNonNull(byIssuer.get(member.issuer())).stream()
                .filter(list -> list.isInSeriesWith(member) && list.isCurrent(now) && list.isSignedBy(key));
    }
}
