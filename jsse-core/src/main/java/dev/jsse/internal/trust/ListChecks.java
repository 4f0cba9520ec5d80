package dev.jsse.internal.trust;

import dev.jsse.internal.Der;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import java.security.PublicKey;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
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
final class ListChecks {

    /** @param otherKey whether it is merely signed by a key that is not in the trust store, under a name that is */
    private record Fault(String problem, String fix, boolean otherKey) {}

    private static final String SUBJECT_KEY = "2.5.29.14";
    private static final String FETCH = "Put a current one in its place.";
    private static final String WRONG_KEY = "Use the list that this CA signed, or trust the key that signed this one.";

    private final Setting setting;
    private final Hierarchy hierarchy;
    private final List<RevocationList> lists = new ArrayList<>();
    private final Map<X500Principal, List<RevocationList>> byIssuer;
    private final Map<RevocationList, Fault> faults = new HashMap<>();

    ListChecks(Setting setting, List<X509CRL> crls, Hierarchy hierarchy) {
        this.setting = setting;
        this.hierarchy = hierarchy;
        crls.forEach(crl -> lists.add(read(crl)));
        this.byIssuer = lists.stream().collect(Collectors.groupingBy(RevocationList::issuer));
        // Whole lists first, since a delta is no better than its base.
        lists.stream().sorted(Comparator.comparing(RevocationList::isDelta)).forEachOrdered(list -> {
            Fault fault = fault(list);
            if (fault != null) {
                faults.put(list, fault);
            }
        });
    }

    List<RevocationList> lists() {
        return lists;
    }

    /** Stops the load if a CA has only lists that can never be used, and warns of any other that can't be now. */
    void report(Warnings warnings, Instant now) {
        for (RevocationList list : lists) {
            Fault fault = faults.get(list);
            if (fault == null) {
                if (!list.isCurrent(now)) {
                    warnings.add(setting, "The " + list + " " + list.dates(now) + ". " + effect(list, now));
                }
                continue;
            }
            boolean alone = ofIssuer(list).allMatch(faults::containsKey);
            // Below a root, peers may send a CA of the same name with that other key.
            boolean mayBeSent =
                    fault.otherKey() && hierarchy.named(list.issuer()).stream().anyMatch(hierarchy::isLink);
            if (alone && !mayBeSent) {
                throw setting.error(
                        "The " + list + " " + fault.problem() + ", and that CA has no other list.", fault.fix());
            }
            if (alone || !fault.otherKey()) {
                warnings.add(setting, "The " + list + " " + fault.problem() + ", so it clears nobody. " + fault.fix());
            }
        }
    }

    /** Refuses new lists that would refuse the peers that those in use admit, or forget their revocations. */
    void checkSuccessorOf(ListChecks before, Instant now) {
        Map<RevocationList, Fault> found = new HashMap<>(faults);
        for (RevocationList list : lists) {
            List<PublicKey> keys = before.keysOfPeersCas(list);
            if (!keys.isEmpty()
                    && keys.stream().noneMatch(list::isSignedBy)
                    && trustedKeys(list).isEmpty()) {
                found.putIfAbsent(list, wrongSignature());
            }
        }
        for (RevocationList list : lists) {
            Fault fault = found.get(list);
            if ((fault == null && list.isCurrent(now))
                    || before.ofIssuer(list).anyMatch(old -> old.crl().equals(list.crl()))) {
                continue;
            }
            List<PublicKey> keys = trustedKeys(list);
            boolean neverAdopted = fault == null ? list.isEarly(now) : !fault.otherKey();
            // With a broken signature, only the list's own word tells which of a CA's keys it is for.
            Predicate<RevocationList> sameKey = other -> !neverAdopted
                    || !keys.isEmpty()
                    || list.keyId() == null
                    || other.keyId() == null
                    || other.keyId().equals(list.keyId());
            Instant had = newest(before.standIns(list, keys, now).filter(sameKey));
            Instant has = newest(standIns(list, keys, now).filter(sameKey).filter(other -> !found.containsKey(other)));
            if (has.isBefore(had) || (neverAdopted && has.equals(Instant.MIN))) {
                throw fault == null
                        ? setting.error("The new " + list + " " + list.dates(now) + ".", FETCH)
                        : setting.error("The new " + list + " " + fault.problem() + ".", fault.fix());
            }
        }
    }

    /** The CAs with a list that is not current, and none to stand in for it. */
    Set<X500Principal> staleIssuers(Instant now) {
        return lists.stream()
                .filter(list -> !faults.containsKey(list) && !list.isCurrent(now) && !hasStandIn(list, now))
                .map(RevocationList::issuer)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private RevocationList read(X509CRL crl) {
        try {
            return new RevocationList(crl);
        } catch (IllegalArgumentException e) {
            throw setting.error(
                    "The CRL of '" + Text.printable(crl.getIssuerX500Principal())
                            + "' has an extension that can't be read.",
                    "Ask the CA for another.",
                    e);
        }
    }

    private @Nullable Fault fault(RevocationList list) {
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

    private static boolean claimsOtherKey(RevocationList list, X509Certificate ca) {
        try {
            Der id = Der.extension(ca, SUBJECT_KEY);
            return id != null && list.keyId() != null && !id.hex().equals(list.keyId());
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private List<PublicKey> trustedKeys(RevocationList list) {
        return hierarchy.named(list.issuer()).stream()
                .map(X509Certificate::getPublicKey)
                .filter(list::isSignedBy)
                .toList();
    }

    /** The key of a CA that peers send is known only from their handshakes. */
    private List<PublicKey> keysOfPeersCas(RevocationList successor) {
        return ofIssuer(successor)
                .filter(list -> Objects.equals(list.keyId(), successor.keyId())
                        && trustedKeys(list).isEmpty())
                .flatMap(list -> list.knownSigners().stream())
                .toList();
    }

    private String effect(RevocationList list, Instant now) {
        return list.isDelta()
                ? "Without a current one, that CA's latest revocations are not known."
                : hasStandIn(list, now)
                        ? "A current one is used in its place."
                        : "Without a current one, the peers that this CA issued are refused.";
    }

    private boolean hasStandIn(RevocationList list, Instant now) {
        return standIns(list, trustedKeys(list), now).findAny().isPresent();
    }

    /** The good lists that do this one's work. If its keys are known, they must be signed with one of them. */
    private Stream<RevocationList> standIns(RevocationList list, List<PublicKey> keys, Instant now) {
        List<RevocationList> good = ofIssuer(list)
                .filter(other -> !faults.containsKey(other)
                        && other.isCurrent(now)
                        && other.scope().includes(list.scope())
                        && (keys.isEmpty() || keys.stream().anyMatch(other::isSignedBy)))
                .toList();
        return good.stream().allMatch(RevocationList::isDelta) ? Stream.empty() : good.stream();
    }

    private Stream<RevocationList> ofIssuer(RevocationList list) {
        return byIssuer.getOrDefault(list.issuer(), List.of()).stream();
    }

    private static Instant newest(Stream<RevocationList> lists) {
        return lists.map(RevocationList::issued).max(Comparator.naturalOrder()).orElse(Instant.MIN);
    }
}
