package dev.jsse.internal.trust.crl;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.CompactCrl;
import dev.jsse.internal.trust.path.CaHierarchy;
import dev.jsse.internal.trust.path.Pkix;
import java.security.PublicKey;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** Finds the CRLs that can't be used: at load, at a reload, and as time passes. */
public final class CrlChecks {

    /**
     * The CRLs that a load has read.
     *
     * @param required those that {@code crls} names
     * @param inStores those that lie in a trust store
     * @param complete whether everything could be read, so that a CRL that is absent was removed on purpose
     */
    public record Found(List<X509CRL> required, List<X509CRL> inStores, boolean complete) {}

    /** @param otherKey whether it is merely signed by a key that is not in the trust store, under a name that is */
    private record Fault(String problem, String fix, boolean otherKey) {}

    static final String LACKS_CRL_SIGN = "is signed by a CA whose key usage lacks cRLSign";
    static final String NEEDS_CRL_SIGN = "Have that CA's certificate issued again with cRLSign.";

    private static final String FETCH = "Put a current one in its place.";
    private static final String WRONG_KEY = "Use the CRL that this CA signed, or trust the key that signed this one.";

    private final CaHierarchy hierarchy;
    private final List<Crl> crls;
    private final Map<X500Principal, List<Crl>> byIssuer;
    private final Map<Crl, Fault> faults = new HashMap<>();

    /** Those that a reload left out only for their dates. They refuse the certificates that they name. */
    private final List<Crl> unadopted;

    private CrlChecks(List<Crl> crls, CaHierarchy hierarchy) {
        this(crls, List.of(), hierarchy);
    }

    private CrlChecks(List<Crl> crls, List<Crl> unadopted, CaHierarchy hierarchy) {
        this.hierarchy = hierarchy;
        this.crls = crls;
        this.unadopted = unadopted;
        this.byIssuer = crls.stream().collect(Collectors.groupingBy(Crl::issuer));
        // Complete CRLs first, since a delta is no better than its base.
        crls.stream().sorted(Comparator.comparing(Crl::isDelta)).forEachOrdered(crl -> {
            Fault fault = fault(crl);
            if (fault != null) {
                faults.put(crl, fault);
            }
        });
    }

    /**
     * Chooses the CRLs of a load. At a reload an unfit one is left out, and while anything is unfit, a CRL in use
     * stays until it has a successor.
     *
     * @param inUse null at start-up
     */
    public static CrlChecks of(
            Setting trust, Found found, CaHierarchy hierarchy, @Nullable CrlChecks inUse, Parts parts) {
        CrlChecks before = inUse != null ? inUse : new CrlChecks(List.of(), hierarchy);
        Map<X509CRL, Crl> read = new LinkedHashMap<>();
        boolean complete = found.complete();
        complete &= before.read(found.required(), trust.child("revocation").child("crls"), true, read, parts);
        complete &= before.read(found.inStores(), trust, false, read, parts);
        CrlChecks next = new CrlChecks(List.copyOf(read.values()), hierarchy);
        if (!complete) {
            next = next.keeping(before);
        }
        Map<Crl, TlsConfigurationException> unfit = next.unusable();
        Instant now = Instant.now();
        if (inUse != null) {
            next.unfitSuccessorsOf(inUse, now).forEach(unfit::putIfAbsent);
        }
        if (complete && unfit.isEmpty()) {
            return next;
        }
        unfit.values().forEach(parts::fail);
        List<Crl> fit =
                next.crls.stream().filter(crl -> !unfit.containsKey(crl)).toList();
        List<Crl> sound = read.values().stream().filter(next::isSound).toList();
        Stream<Crl> outOfDate = sound.stream()
                .filter(crl -> unfit.containsKey(crl) && !crl.isCurrent(now))
                .map(before::asUnadopted);
        Stream<Crl> earlier =
                before.unadopted.stream().filter(old -> sound.stream().noneMatch(crl -> crl.replaces(old)));
        return new CrlChecks(
                new CrlChecks(fit, hierarchy).keeping(before).crls,
                Stream.concat(outOfDate, earlier).distinct().toList(),
                hierarchy);
    }

    private boolean isSound(Crl crl) {
        return !faults.containsKey(crl);
    }

    private Crl asUnadopted(Crl crl) {
        return unadopted.stream()
                .filter(known -> known.crl().equals(crl.crl()))
                .findFirst()
                .orElseGet(() -> new Crl(CompactCrl.of(crl.crl()), crl.setting(), false));
    }

    public List<Crl> unadopted() {
        return unadopted;
    }

    /** What peers are judged by. */
    public CrlIndex index() {
        return new CrlIndex(Stream.concat(crls.stream(), unadopted.stream()).toList(), hierarchy);
    }

    public List<Crl> crls() {
        return crls;
    }

    /** A CRL that has not changed is the same object in each load. */
    public boolean hasSameCrls(CrlChecks other) {
        return Set.copyOf(crls).equals(Set.copyOf(other.crls))
                && Set.copyOf(unadopted).equals(Set.copyOf(other.unadopted));
    }

    /** Warns of each CRL that can't be used now. */
    public void report(Warnings warnings, Instant now) {
        for (Crl crl : crls) {
            Fault fault = faults.get(crl);
            if (fault == null) {
                // This is no fault, because such a CRL must still be adopted for the certificates that it revokes.
                List<X509Certificate> signers = CrlSigners.trusted(crl, hierarchy);
                if (crl.isRequired() && !signers.isEmpty() && signers.stream().noneMatch(Pkix::maySignCrls)) {
                    warnings.add(
                            crl.setting(),
                            "The " + crl + " " + LACKS_CRL_SIGN + ", so it clears nobody. " + NEEDS_CRL_SIGN);
                }
                if (!crl.isCurrent(now)) {
                    warnings.add(crl.setting(), "The " + crl + " " + crl.dates(now) + ". " + effect(crl, now));
                }
            } else if (ofIssuer(crl).allMatch(faults::containsKey) || !fault.otherKey()) {
                warnings.add(
                        crl.setting(), "The " + crl + " " + fault.problem() + ", so it clears nobody. " + fault.fix());
            }
        }
    }

    /** The required CRLs of the CAs that have only CRLs that can never be used. */
    private Map<Crl, TlsConfigurationException> unusable() {
        Map<Crl, TlsConfigurationException> errors = new LinkedHashMap<>();
        for (Crl crl : crls) {
            Fault fault = faults.get(crl);
            if (fault == null || !crl.isRequired() || !ofIssuer(crl).allMatch(faults::containsKey)) {
                continue;
            }
            // Below a root, peers may send a CA of the same name with that other key.
            if (!fault.otherKey() || hierarchy.named(crl.issuer()).stream().noneMatch(hierarchy::isIntermediate)) {
                String problem = "The " + crl + " " + fault.problem() + ", and that CA has no other CRL.";
                errors.put(crl, crl.setting().error(problem, fault.fix()));
            }
        }
        return errors;
    }

    /** The new CRLs that would refuse the peers that those in use admit, or forget their revocations. */
    private Map<Crl, TlsConfigurationException> unfitSuccessorsOf(CrlChecks before, Instant now) {
        Map<Crl, Fault> found = new HashMap<>(faults);
        for (Crl crl : crls) {
            List<PublicKey> keys = before.keysOfPeersCas(crl);
            if (!keys.isEmpty()
                    && keys.stream().noneMatch(crl::isSignedBy)
                    && trustedKeys(crl).isEmpty()) {
                found.putIfAbsent(crl, wrongSignature());
            }
        }
        Map<Crl, TlsConfigurationException> errors = new LinkedHashMap<>();
        for (Crl crl : crls) {
            Fault fault = found.get(crl);
            if ((fault == null && crl.isCurrent(now))
                    || before.ofIssuer(crl).anyMatch(old -> old.crl().equals(crl.crl()))) {
                continue;
            }
            List<PublicKey> keys = trustedKeys(crl);
            boolean neverAdopted = fault == null ? crl.isEarly(now) : !fault.otherKey();
            // With a broken signature, only the CRL's own word tells which of a CA's keys it is for.
            Predicate<Crl> sameKey = other -> !neverAdopted
                    || !keys.isEmpty()
                    || crl.keyId() == null
                    || other.keyId() == null
                    || other.keyId().equals(crl.keyId());
            Instant had = newest(before.standIns(crl, keys, now).filter(sameKey));
            Instant has = newest(standIns(crl, keys, now).filter(sameKey).filter(other -> !found.containsKey(other)));
            boolean unfit = crl.isRequired()
                    ? has.isBefore(had) || (neverAdopted && has.equals(Instant.MIN))
                    : !before.ofIssuer(crl).allMatch(this::hasSuccessorOf);
            if (unfit) {
                Fault why = fault != null ? fault : new Fault(crl.dates(now), FETCH, false);
                errors.put(crl, crl.setting().error("The new " + crl + " " + why.problem() + ".", why.fix()));
            }
        }
        return errors;
    }

    /** These CRLs, and those in use that have no successor among them. */
    private CrlChecks keeping(CrlChecks inUse) {
        return new CrlChecks(
                Stream.concat(crls.stream(), inUse.crls.stream().filter(old -> !hasSuccessorOf(old)))
                        .toList(),
                hierarchy);
    }

    private boolean hasSuccessorOf(Crl old) {
        return ofIssuer(old).anyMatch(crl -> crl.equals(old) || (!faults.containsKey(crl) && crl.replaces(old)));
    }

    /** The CAs with a required CRL that is not current, and none to stand in for it. */
    public Set<X500Principal> staleIssuers(Instant now) {
        return crls.stream()
                .filter(Crl::isRequired)
                .filter(crl -> !faults.containsKey(crl) && !crl.isCurrent(now) && !hasStandIn(crl, now))
                .map(Crl::issuer)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Reads the CRLs that are not among these CRLs already, and returns whether it could. */
    private boolean read(List<X509CRL> crls, Setting setting, boolean required, Map<X509CRL, Crl> into, Parts parts) {
        boolean complete = true;
        for (X509CRL crl : crls) {
            try {
                CompactCrl compact = CompactCrl.of(crl);
                into.computeIfAbsent(
                        compact,
                        unused -> byIssuer.getOrDefault(crl.getIssuerX500Principal(), List.of()).stream()
                                .filter(known -> known.isRequired() == required
                                        && known.crl().equals(compact))
                                .findFirst()
                                .orElseGet(() -> new Crl(compact, setting, required)));
            } catch (IllegalArgumentException e) {
                complete = false;
                parts.fail(setting.error(
                        "The CRL of '" + Text.printable(crl.getIssuerX500Principal())
                                + "' has an extension that can't be read.",
                        "Ask the CA for another.",
                        e));
            }
        }
        return complete;
    }

    private @Nullable Fault fault(Crl crl) {
        List<X509Certificate> named = hierarchy.named(crl.issuer());
        if (!named.isEmpty() && trustedKeys(crl).isEmpty()) {
            return hierarchy.named(crl.issuer(), crl.keyId()).isEmpty()
                    ? new Fault("has the signature of another key than the trusted CA of that name", WRONG_KEY, true)
                    : wrongSignature();
        }
        if (crl.flaw() != null) {
            return new Fault(crl.flaw(), "Ask the CA for another.", false);
        }
        if (crl.isDelta() && ofIssuer(crl).noneMatch(base -> base.isBaseOf(crl) && !faults.containsKey(base))) {
            return new Fault("has no base CRL beside it", "Add the complete CRL that it is based on.", false);
        }
        return null;
    }

    private static Fault wrongSignature() {
        return new Fault("has a signature that does not verify under that CA's key", WRONG_KEY, false);
    }

    private List<PublicKey> trustedKeys(Crl crl) {
        return CrlSigners.trusted(crl, hierarchy).stream()
                .map(X509Certificate::getPublicKey)
                .toList();
    }

    /** The key of a CA that peers send is known only from their handshakes. */
    private List<PublicKey> keysOfPeersCas(Crl successor) {
        return ofIssuer(successor)
                .filter(crl -> Objects.equals(crl.keyId(), successor.keyId())
                        && trustedKeys(crl).isEmpty())
                .flatMap(crl -> crl.knownSigners().stream())
                .toList();
    }

    private String effect(Crl crl, Instant now) {
        return crl.isDelta() || !crl.isRequired()
                ? "Without a current one, that CA's latest revocations are not known."
                : hasStandIn(crl, now)
                        ? "A current one is used in its place."
                        : "Without a current one, the peers that this CA issued are refused.";
    }

    private boolean hasStandIn(Crl crl, Instant now) {
        return standIns(crl, trustedKeys(crl), now).findAny().isPresent();
    }

    /** The good CRLs that do this one's work. If its keys are known, they must be signed with one of them. */
    private Stream<Crl> standIns(Crl crl, List<PublicKey> keys, Instant now) {
        List<Crl> good = ofIssuer(crl)
                .filter(other -> !faults.containsKey(other)
                        && other.isCurrent(now)
                        && other.scope().includes(crl.scope())
                        && (keys.isEmpty() || keys.stream().anyMatch(other::isSignedBy)))
                .toList();
        return good.stream().allMatch(Crl::isDelta) ? Stream.empty() : good.stream();
    }

    private Stream<Crl> ofIssuer(Crl crl) {
        return byIssuer.getOrDefault(crl.issuer(), List.of()).stream();
    }

    private static Instant newest(Stream<Crl> crls) {
        return crls.map(Crl::issued).max(Comparator.naturalOrder()).orElse(Instant.MIN);
    }
}
