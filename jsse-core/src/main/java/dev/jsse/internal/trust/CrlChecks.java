package dev.jsse.internal.trust;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Der;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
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

/** Finds the lists that can't be used: at load, at a reload, and as time passes. */
final class CrlChecks {

    /** @param otherKey whether it is merely signed by a key that is not in the trust store, under a name that is */
    private record Fault(String problem, String fix, boolean otherKey) {}

    private static final String SUBJECT_KEY = "2.5.29.14";
    private static final String FETCH = "Put a current one in its place.";
    private static final String WRONG_KEY = "Use the list that this CA signed, or trust the key that signed this one.";

    private final CaHierarchy hierarchy;
    private final List<Crl> lists;
    private final Map<X500Principal, List<Crl>> byIssuer;
    private final Map<Crl, Fault> faults = new HashMap<>();

    private CrlChecks(List<Crl> lists, CaHierarchy hierarchy) {
        this.hierarchy = hierarchy;
        this.lists = lists;
        this.byIssuer = lists.stream().collect(Collectors.groupingBy(Crl::issuer));
        // Whole lists first, since a delta is no better than its base.
        lists.stream().sorted(Comparator.comparing(Crl::isDelta)).forEachOrdered(list -> {
            Fault fault = fault(list);
            if (fault != null) {
                faults.put(list, fault);
            }
        });
    }

    /**
     * Chooses the lists of a load. At a reload an unfit one is left out, and while anything is unfit, a list in use
     * stays until it has a successor.
     *
     * @param inUse null at start-up
     */
    static CrlChecks of(
            Setting trust, TrustMaterial material, CaHierarchy hierarchy, @Nullable CrlChecks inUse, Parts parts) {
        CrlChecks before = inUse != null ? inUse : new CrlChecks(List.of(), hierarchy);
        Map<X509CRL, Crl> read = new LinkedHashMap<>();
        boolean complete = material.complete();
        complete &= before.read(material.crls(), trust.child("revocation").child("crls"), true, read, parts);
        complete &= before.read(material.storeCrls(), trust, false, read, parts);
        CrlChecks next = new CrlChecks(List.copyOf(read.values()), hierarchy);
        if (!complete) {
            next = next.keeping(before);
        }
        Map<Crl, TlsConfigurationException> unfit = next.unusable();
        if (inUse != null) {
            next.unfitSuccessorsOf(inUse, Instant.now()).forEach(unfit::putIfAbsent);
        }
        if (unfit.isEmpty()) {
            return next;
        }
        unfit.values().forEach(parts::fail);
        List<Crl> fit =
                next.lists.stream().filter(list -> !unfit.containsKey(list)).toList();
        return new CrlChecks(fit, hierarchy).keeping(before);
    }

    List<Crl> lists() {
        return lists;
    }

    /** A CRL that has not changed is the same object in each load. */
    boolean hasSameLists(CrlChecks other) {
        return Set.copyOf(lists).equals(Set.copyOf(other.lists));
    }

    /** Warns of each list that can't be used now. */
    void report(Warnings warnings, Instant now) {
        for (Crl list : lists) {
            Fault fault = faults.get(list);
            if (fault == null) {
                if (!list.isCurrent(now)) {
                    warnings.add(list.setting(), "The " + list + " " + list.dates(now) + ". " + effect(list, now));
                }
            } else if (ofIssuer(list).allMatch(faults::containsKey) || !fault.otherKey()) {
                warnings.add(
                        list.setting(),
                        "The " + list + " " + fault.problem() + ", so it clears nobody. " + fault.fix());
            }
        }
    }

    /** The required lists of the CAs that have only lists that can never be used. */
    private Map<Crl, TlsConfigurationException> unusable() {
        Map<Crl, TlsConfigurationException> errors = new LinkedHashMap<>();
        for (Crl list : lists) {
            Fault fault = faults.get(list);
            if (fault == null || !list.isRequired() || !ofIssuer(list).allMatch(faults::containsKey)) {
                continue;
            }
            // Below a root, peers may send a CA of the same name with that other key.
            if (!fault.otherKey() || hierarchy.named(list.issuer()).stream().noneMatch(hierarchy::isLink)) {
                String problem = "The " + list + " " + fault.problem() + ", and that CA has no other list.";
                errors.put(list, list.setting().error(problem, fault.fix()));
            }
        }
        return errors;
    }

    /** The new lists that would refuse the peers that those in use admit, or forget their revocations. */
    private Map<Crl, TlsConfigurationException> unfitSuccessorsOf(CrlChecks before, Instant now) {
        Map<Crl, Fault> found = new HashMap<>(faults);
        for (Crl list : lists) {
            List<PublicKey> keys = before.keysOfPeersCas(list);
            if (!keys.isEmpty()
                    && keys.stream().noneMatch(list::isSignedBy)
                    && trustedKeys(list).isEmpty()) {
                found.putIfAbsent(list, wrongSignature());
            }
        }
        Map<Crl, TlsConfigurationException> errors = new LinkedHashMap<>();
        for (Crl list : lists) {
            Fault fault = found.get(list);
            if ((fault == null && list.isCurrent(now))
                    || before.ofIssuer(list).anyMatch(old -> old.crl().equals(list.crl()))) {
                continue;
            }
            List<PublicKey> keys = trustedKeys(list);
            boolean neverAdopted = fault == null ? list.isEarly(now) : !fault.otherKey();
            // With a broken signature, only the list's own word tells which of a CA's keys it is for.
            Predicate<Crl> sameKey = other -> !neverAdopted
                    || !keys.isEmpty()
                    || list.keyId() == null
                    || other.keyId() == null
                    || other.keyId().equals(list.keyId());
            Instant had = newest(before.standIns(list, keys, now).filter(sameKey));
            Instant has = newest(standIns(list, keys, now).filter(sameKey).filter(other -> !found.containsKey(other)));
            boolean unfit = list.isRequired()
                    ? has.isBefore(had) || (neverAdopted && has.equals(Instant.MIN))
                    : !before.ofIssuer(list).allMatch(this::hasSuccessorOf);
            if (unfit) {
                Fault why = fault != null ? fault : new Fault(list.dates(now), FETCH, false);
                errors.put(list, list.setting().error("The new " + list + " " + why.problem() + ".", why.fix()));
            }
        }
        return errors;
    }

    /** These lists, and those in use that have no successor among them. */
    private CrlChecks keeping(CrlChecks inUse) {
        return new CrlChecks(
                Stream.concat(lists.stream(), inUse.lists.stream().filter(old -> !hasSuccessorOf(old)))
                        .toList(),
                hierarchy);
    }

    private boolean hasSuccessorOf(Crl old) {
        return ofIssuer(old).anyMatch(list -> list.equals(old) || (!faults.containsKey(list) && list.replaces(old)));
    }

    /** The CAs with a required list that is not current, and none to stand in for it. */
    Set<X500Principal> staleIssuers(Instant now) {
        return lists.stream()
                .filter(Crl::isRequired)
                .filter(list -> !faults.containsKey(list) && !list.isCurrent(now) && !hasStandIn(list, now))
                .map(Crl::issuer)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Reads the CRLs that are not among these lists already, and returns whether it could. */
    private boolean read(List<X509CRL> crls, Setting setting, boolean required, Map<X509CRL, Crl> into, Parts parts) {
        boolean complete = true;
        for (X509CRL crl : crls) {
            try {
                into.computeIfAbsent(
                        crl,
                        unused -> byIssuer.getOrDefault(crl.getIssuerX500Principal(), List.of()).stream()
                                .filter(known -> known.isRequired() == required
                                        && known.crl().equals(crl))
                                .findFirst()
                                .orElseGet(() -> new Crl(crl, setting, required)));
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

    private @Nullable Fault fault(Crl list) {
        List<X509Certificate> named = hierarchy.named(list.issuer());
        if (!named.isEmpty() && trustedKeys(list).isEmpty()) {
            return named.stream().allMatch(ca -> claimsOtherKey(list, ca))
                    ? new Fault("has the signature of another key than the trusted CA of that name", WRONG_KEY, true)
                    : wrongSignature();
        }
        if (list.flaw() != null) {
            return new Fault(list.flaw(), "Ask the CA for another.", false);
        }
        if (list.isDelta() && ofIssuer(list).noneMatch(base -> base.isBaseOf(list) && !faults.containsKey(base))) {
            return new Fault("has no base list beside it", "Add the whole list that it is based on.", false);
        }
        return null;
    }

    private static Fault wrongSignature() {
        return new Fault("has a signature that does not verify under that CA's key", WRONG_KEY, false);
    }

    private static boolean claimsOtherKey(Crl list, X509Certificate ca) {
        try {
            Der id = Der.extension(ca, SUBJECT_KEY);
            return id != null && list.keyId() != null && !id.hex().equals(list.keyId());
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private List<PublicKey> trustedKeys(Crl list) {
        return hierarchy.named(list.issuer()).stream()
                .map(X509Certificate::getPublicKey)
                .filter(list::isSignedBy)
                .toList();
    }

    /** The key of a CA that peers send is known only from their handshakes. */
    private List<PublicKey> keysOfPeersCas(Crl successor) {
        return ofIssuer(successor)
                .filter(list -> Objects.equals(list.keyId(), successor.keyId())
                        && trustedKeys(list).isEmpty())
                .flatMap(list -> list.knownSigners().stream())
                .toList();
    }

    private String effect(Crl list, Instant now) {
        return list.isDelta() || !list.isRequired()
                ? "Without a current one, that CA's latest revocations are not known."
                : hasStandIn(list, now)
                        ? "A current one is used in its place."
                        : "Without a current one, the peers that this CA issued are refused.";
    }

    private boolean hasStandIn(Crl list, Instant now) {
        return standIns(list, trustedKeys(list), now).findAny().isPresent();
    }

    /** The good lists that do this one's work. If its keys are known, they must be signed with one of them. */
    private Stream<Crl> standIns(Crl list, List<PublicKey> keys, Instant now) {
        List<Crl> good = ofIssuer(list)
                .filter(other -> !faults.containsKey(other)
                        && other.isCurrent(now)
                        && other.scope().includes(list.scope())
                        && (keys.isEmpty() || keys.stream().anyMatch(other::isSignedBy)))
                .toList();
        return good.stream().allMatch(Crl::isDelta) ? Stream.empty() : good.stream();
    }

    private Stream<Crl> ofIssuer(Crl list) {
        return byIssuer.getOrDefault(list.issuer(), List.of()).stream();
    }

    private static Instant newest(Stream<Crl> lists) {
        return lists.map(Crl::issued).max(Comparator.naturalOrder()).orElse(Instant.MIN);
    }
}
