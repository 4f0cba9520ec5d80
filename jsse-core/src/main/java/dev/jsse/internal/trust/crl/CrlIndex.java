package dev.jsse.internal.trust.crl;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.trust.path.CaHierarchy;
import dev.jsse.internal.trust.path.CertificatePath;
import dev.jsse.internal.trust.path.Pkix;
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
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * What the configured CRLs say of a certificate. Two questions are kept apart. Any CRL whose signature holds
 * can <em>name</em> it, whatever its scope and dates. Only CRLs that are meant for it, with every reason between them,
 * <em>cover</em> it. The JDK's checker is of no use here: it knows no deltas, and stops at the first CRL that covers.
 */
public final class CrlIndex {

    public record Match(Crl crl, X509CRLEntry entry) {}

    private final CaHierarchy hierarchy;
    private final Map<X500Principal, List<Crl>> byIssuer;
    private final List<Crl> indirect;

    public CrlIndex(List<Crl> crls, CaHierarchy hierarchy) {
        this.hierarchy = hierarchy;
        this.byIssuer = crls.stream().collect(Collectors.groupingBy(Crl::issuer));
        this.indirect = crls.stream().filter(crl -> crl.scope().indirect()).toList();
    }

    public boolean isEmpty() {
        return byIssuer.isEmpty();
    }

    /** Whether any CRL has an entry for the certificate, whoever signed that CRL. */
    public boolean hasEntryFor(X509Certificate certificate) {
        return candidates(certificate).stream().anyMatch(crl -> crl.entryFor(certificate) != null);
    }

    /** The entry that revokes the first certificate of the path. */
    @Nullable
    public Match revocationOf(CertificatePath path, Instant now) {
        for (Crl crl : candidates(path.first())) {
            X509CRLEntry entry = crl.entryFor(path.first());
            if (entry == null || (crl.isDelta() && entry.getRevocationReason() == CRLReason.REMOVE_FROM_CRL)) {
                continue;
            }
            List<PublicKey> keys =
                    signers(crl, path).map(X509Certificate::getPublicKey).toList();
            // A revocation is final, and so outlives its CRL. Only a hold can end.
            boolean ended = entry.getRevocationReason() == CRLReason.CERTIFICATE_HOLD
                    && keys.stream()
                            .anyMatch(key -> isLifted(path.first(), crl, key, now) || isSuperseded(crl, key, now));
            if (!keys.isEmpty() && !ended) {
                return new Match(crl, entry);
            }
        }
        return null;
    }

    /** The CRLs of the certificate's issuer, and of those whom it names as its CRLs' signers. */
    public List<Crl> meantFor(X509Certificate certificate, List<DistributionPoint> points) {
        List<Crl> crls = new ArrayList<>();
        for (Crl crl : candidates(certificate)) {
            if (crl.issuer().equals(certificate.getIssuerX500Principal())
                    || points.stream().anyMatch(point -> point.signers().contains(crl.issuer()))) {
                crls.add(crl);
            }
        }
        return crls;
    }

    /**
     * Why these CRLs, of which there is at least one, don't cover the first certificate of the path. Null if they do.
     * The words go on from "the CRL of X".
     */
    @Nullable
    public String gap(CertificatePath path, List<DistributionPoint> points, List<Crl> crls, Instant now) {
        int covered = 0;
        List<Crl> inScope = new ArrayList<>();
        for (Crl crl : issuersOwnFirst(crls, path)) {
            int reasons = crl.scope().reasonsFor(path.first(), points, crl.issuer());
            if (reasons != 0) {
                inScope.add(crl);
                if (!crl.isDelta() && crl.flaw() == null && crl.isCurrent(now) && speaksFor(crl, path, now)) {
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
            return "is limited to other certificates. Add the CRL "
                    + (names.isEmpty() ? "that is for all of them." : "that is published at " + Text.some(names) + ".");
        }
        return explain(path, inScope, covered, now);
    }

    /** Whether a required one of these CRLs would count for the first certificate of the path, but for its dates. */
    public boolean anyOutOfDate(CertificatePath path, List<DistributionPoint> points, List<Crl> crls, Instant now) {
        return crls.stream()
                .anyMatch(crl -> crl.isRequired()
                        && !crl.isDelta()
                        && !crl.isCurrent(now)
                        && crl.scope().reasonsFor(path.first(), points, crl.issuer()) != 0
                        && speaksFor(crl, path, now));
    }

    /** Where many CAs share a name, this spares the search for the signers of all their CRLs. */
    private static List<Crl> issuersOwnFirst(List<Crl> crls, CertificatePath path) {
        return crls.size() == 1
                ? crls
                : crls.stream()
                        .sorted(Comparator.comparing(crl -> !CrlSigners.signed(path.issuer(), crl)))
                        .toList();
    }

    private String explain(CertificatePath path, List<Crl> inScope, int covered, Instant now) {
        List<Crl> signed =
                inScope.stream().filter(crl -> speaksFor(crl, path, now)).toList();
        if (signed.isEmpty()) {
            if (inScope.stream()
                    .flatMap(crl -> CrlSigners.above(crl, path))
                    .findAny()
                    .isPresent()) {
                return CrlChecks.LACKS_CRL_SIGN + ". " + CrlChecks.NEEDS_CRL_SIGN;
            }
            return "gives no usable answer: "
                    + (inScope.get(0).issuer().equals(path.first().getIssuerX500Principal())
                            ? "it is not signed with the key that issued the certificate. Add that key's CRL."
                            : "no valid certificate in the trust store may sign it and verifies it."
                                    + " Put its signer's there.");
        }
        Crl missed = signed.stream()
                .filter(crl -> !crl.isDelta() && (crl.scope().reasons() & ~covered) != 0)
                .filter(crl -> crl.flaw() != null || !crl.isCurrent(now))
                .max(Comparator.comparing(Crl::issued))
                .orElse(null);
        if (missed != null) {
            return missed.flaw() != null
                    ? missed.flaw() + ". Ask the CA for another."
                    : missed.dates(now) + ". Fetch a current one.";
        }
        return covered == 0
                ? "is only a delta CRL. Add the complete CRL that it is based on."
                : "is limited to some reasons for revocation. Add the CRLs for the others.";
    }

    private List<Crl> candidates(X509Certificate certificate) {
        X500Principal issuer = certificate.getIssuerX500Principal();
        List<Crl> own = byIssuer.getOrDefault(issuer, List.of());
        return indirect.isEmpty()
                ? own
                : Stream.concat(own.stream(), indirect.stream().filter(crl -> !issuer.equals(crl.issuer())))
                        .toList();
    }

    private Stream<X509Certificate> signers(Crl crl, CertificatePath path) {
        return Stream.of(
                        CrlSigners.above(crl, path),
                        CrlSigners.trusted(crl, hierarchy).stream(),
                        CrlSigners.selfIssued(crl, path, hierarchy).map(CertificatePath::first))
                .flatMap(Function.identity());
    }

    /**
     * To clear a certificate takes more than to refuse one. The signer must be allowed to sign CRLs, and a CA's other
     * key must be under the same root, or any trusted CA of that name would do.
     */
    private boolean speaksFor(Crl crl, CertificatePath path, Instant now) {
        if (CrlSigners.above(crl, path).anyMatch(Pkix::maySignCrls)) {
            return true;
        }
        boolean delegated = !crl.issuer().equals(path.first().getIssuerX500Principal());
        Stream<CertificatePath> trusted = CrlSigners.trusted(crl, hierarchy).stream()
                .flatMap(signer -> hierarchy.pathsFrom(signer).stream())
                .map(CertificatePath::new)
                .filter(signer -> delegated || Pkix.haveSameNameAndKey(signer.top(), path.top()));
        return Stream.concat(trusted, CrlSigners.selfIssued(crl, path, hierarchy))
                .anyMatch(signer -> Pkix.maySignCrls(signer.first()) && isSound(signer, now));
    }

    private boolean isSound(CertificatePath upward, Instant now) {
        return !upward.hasIssuer()
                || (Certificates.isValidAt(upward.first(), now)
                        && revocationOf(upward, now) == null
                        && isSound(upward.above(), now));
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

    /** Whether the CRL is out of date, and a later one says all that it did. A delta does not repeat its base. */
    private boolean isSuperseded(Crl crl, PublicKey key, Instant now) {
        return !crl.isCurrent(now)
                && series(crl, key, now)
                        .anyMatch(other -> other.flaw() == null
                                && (crl.isDelta() || !other.isDelta())
                                && (other.isLaterThan(crl) || other.issued().isAfter(crl.issued())));
    }

    private boolean hasBase(Crl delta, PublicKey key, Instant now) {
        return series(delta, key, now).anyMatch(crl -> crl.isBaseOf(delta));
    }

    /** The current CRLs with this one's issuer, scope and key. */
    private Stream<Crl> series(Crl member, PublicKey key, Instant now) {
        return Objects.requireNonNull(byIssuer.get(member.issuer())).stream()
                .filter(crl -> crl.isInSeriesWith(member) && crl.isCurrent(now) && crl.isSignedBy(key));
    }
}
