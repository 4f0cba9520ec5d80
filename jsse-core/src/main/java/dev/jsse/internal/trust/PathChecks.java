package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.path.CaHierarchy;
import dev.jsse.internal.trust.path.CertificatePath;
import dev.jsse.internal.trust.path.Pkix;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks what the JDK's trust manager leaves out: intermediate CAs and constraints in the trust store, pins and
 * revocation. A peer can send any certificates it likes beside its own, so all work on a path that the JDK has built
 * and validated from the leaf to an anchor. Where there are several, as with a renewed CA, one must pass them all.
 */
final class PathChecks {

    static final String DOWNLOADS_CAS = "com.sun.security.enableAIAcaIssuers";

    private final TrustSettings settings;
    private final CaHierarchy hierarchy;
    private final RevocationChecker revocation;

    /** Only anchors are keys, so peers can't make this grow. */
    private final Map<X509Certificate, Boolean> limited = new ConcurrentHashMap<>();

    private volatile @Nullable Boolean anyLimited;

    PathChecks(TrustSettings settings, CaHierarchy hierarchy, RevocationChecker revocation) {
        this.settings = settings;
        this.hierarchy = hierarchy;
        this.revocation = revocation;
    }

    /** For a chain that the validator has accepted. */
    AdmittedPeer check(Peer peer) throws PeerRefusedException {
        if (!settings.checksPath()
                && !revocation.hasCrls()
                && !anyAnchorHasLimits()
                && !sendsConstraints(peer)
                && !mayExceedPathLength(peer)
                && outlivesNoCa(peer)) {
            return new AdmittedPeer(List.of(peer.leaf()));
        }
        List<X509Certificate> anchors = anchorsFor(peer);
        if (!settings.checksPath() && !mayMeetLimits(peer, anchors) && !mayBeRevoked(peer, anchors)) {
            return new AdmittedPeer(outlivesNoCa(peer) ? List.of(peer.leaf()) : reliedOn(peer, anchors));
        }
        return check(peer, anchors, Instant.now(), null);
    }

    /** Finds a path to one of these anchors that passes. The terms are given for the peer of an open connection. */
    AdmittedPeer check(Peer peer, List<X509Certificate> anchors, Instant validAt, @Nullable Recheck terms)
            throws PeerRefusedException {
        Set<CertificatePath> tried = new HashSet<>();
        RevocationChecker.PeerCheck peerCheck = revocation.about(peer, terms);
        PeerRefusedException refusal = null;
        for (X509Certificate anchor : anchors) {
            // A certificate that is no CA's must not open a second way for a peer that a CA's path refuses.
            if (refusal != null && !Pkix.mayIssue(anchor)) {
                continue;
            }
            for (CertificatePath path : paths(peer, anchor, validAt)) {
                try {
                    if (tried.add(path)) {
                        checkDates(peer, path, validAt, terms == null ? validAt : terms.began());
                        CaConstraints.check(peer, path, validAt);
                        checkPins(peer, path);
                        peerCheck.check(path);
                        return new AdmittedPeer(datesThatCount(path), peerCheck.answersEnd());
                    }
                } catch (PeerRefusedException e) {
                    // That a re-issued certificate has expired is not the cause, if the valid one fails too.
                    refusal = refusal == null || refusal.getReason() == Reason.VALIDITY ? e : refusal;
                }
            }
        }
        throw refusal != null
                ? refusal
                : peer.refusal(
                        Reason.UNTRUSTED,
                        "has no valid path to a trusted CA on which to check constraints, pins and revocation.",
                        null);
    }

    boolean usesOcsp() {
        return revocation.usesOcsp();
    }

    /** The nearest first, and those that are no CAs last. A leaf that is trusted itself needs no other. */
    List<X509Certificate> anchorsFor(Peer peer) {
        if (hierarchy.contains(peer.leaf())) {
            return List.of(peer.leaf());
        }
        Set<X509Certificate> named = new LinkedHashSet<>();
        for (X509Certificate sent : peer.chain()) {
            named.addAll(hierarchy.named(sent.getIssuerX500Principal()));
        }
        // A JVM that downloads missing CAs can reach an anchor that the peer does not name.
        if (Boolean.getBoolean(DOWNLOADS_CAS) && (anyAnchorHasLimits() || revocation.hasCrls())) {
            named.addAll(hierarchy.all());
        }
        List<X509Certificate> anchors = new ArrayList<>(named);
        anchors.sort(Comparator.comparing(anchor -> !Pkix.mayIssue(anchor)));
        return anchors;
    }

    /** Loops here and not streams, which cost several percent of a handshake until the JVM has compiled them. */
    private boolean mayMeetLimits(Peer peer, List<X509Certificate> anchors) {
        for (X509Certificate anchor : anchors) {
            if (hasLimits(anchor)) {
                return true;
            }
        }
        X509Certificate leaf = peer.leaf();
        if (!anchors.isEmpty() && (sendsConstraints(peer) || mayExceedPathLength(peer))) {
            return true;
        }
        // SunX509 takes a leaf for the trusted certificate that has its names and key, whoever signed it.
        for (X509Certificate trusted : hierarchy.named(leaf.getSubjectX500Principal())) {
            if (Pkix.haveSameNameAndKey(trusted, leaf) && hasLimits(trusted)) {
                return true;
            }
        }
        return false;
    }

    /** A CRL in a trust store costs a path only for the peers that it may name, or whose CAs may be downloaded. */
    private boolean mayBeRevoked(Peer peer, List<X509Certificate> anchors) {
        return revocation.hasCrls()
                && (revocation.mayRevokeAny(peer.chain())
                        || revocation.mayRevokeAny(anchors)
                        || Boolean.getBoolean(DOWNLOADS_CAS));
    }

    private static boolean sendsConstraints(Peer peer) {
        for (int i = 1; i < peer.chain().size(); i++) {
            if (NameConstraints.areIn(peer.chain().get(i))) {
                return true;
            }
        }
        return false;
    }

    /** Whether the peer sends a CA that was issued under the name of a trusted intermediate CA with a path length. */
    private boolean mayExceedPathLength(Peer peer) {
        for (int i = 1; i < peer.chain().size(); i++) {
            for (X509Certificate anchor : hierarchy.named(peer.chain().get(i).getIssuerX500Principal())) {
                if (CaConstraints.limitsLength(anchor)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Most stores have none, and then a handshake need not look for its anchors. */
    private boolean anyAnchorHasLimits() {
        Boolean known = anyLimited;
        if (known == null) {
            known = hierarchy.all().stream().anyMatch(this::hasLimits);
            anyLimited = known;
        }
        return known;
    }

    private boolean hasLimits(X509Certificate anchor) {
        Boolean known = limited.get(anchor);
        if (known == null) {
            known = NameConstraints.areIn(anchor) || hierarchy.isIntermediate(anchor);
            limited.put(anchor, known);
        }
        return known;
    }

    private List<CertificatePath> paths(Peer peer, X509Certificate anchor, Instant validAt) {
        try {
            List<X509Certificate> below =
                    anchor.equals(peer.leaf()) ? List.of() : Pkix.build(peer.chain(), anchor, validAt);
            if (below.isEmpty() && !anchor.equals(peer.leaf())) {
                return List.of();
            }
            return hierarchy.pathsFrom(anchor).stream()
                    .map(upward -> new CertificatePath(
                            Stream.concat(below.stream(), upward.stream()).toList(), peer.chain()))
                    .toList();
        } catch (GeneralSecurityException e) {
            return List.of();
        }
    }

    private static boolean outlivesNoCa(Peer peer) {
        for (int i = 1; i < peer.chain().size(); i++) {
            X509Certificate ca = peer.chain().get(i);
            if (ca.getNotAfter().toInstant().isBefore(peer.leaf().getNotAfter().toInstant())) {
                return false;
            }
        }
        return true;
    }

    /** Without a path, a peer could end everyone's sessions by sending along a certificate that is about to expire. */
    private List<X509Certificate> reliedOn(Peer peer, List<X509Certificate> anchors) {
        return anchors.stream()
                .flatMap(anchor -> paths(peer, anchor, Instant.now()).stream())
                .findFirst()
                .map(PathChecks::datesThatCount)
                .orElse(peer.chain());
    }

    private static List<X509Certificate> datesThatCount(CertificatePath path) {
        return path.hasIssuer() ? path.belowTop() : path.certificates();
    }

    private static void checkDates(Peer peer, CertificatePath path, Instant now, Instant sessionBegan)
            throws PeerRefusedException {
        for (X509Certificate certificate : path.belowTop()) {
            if (!Certificates.isValidAt(certificate, now) && !Certificates.isValidAt(certificate, sessionBegan)) {
                throw ChainRefusals.outOfDate(peer, certificate, null);
            }
        }
    }

    private void checkPins(Peer peer, CertificatePath path) throws PeerRefusedException {
        if (settings.pins().isEmpty()) {
            return;
        }
        List<String> pins = path.certificates().stream().map(Certificates::pin).toList();
        if (Collections.disjoint(pins, settings.pins())) {
            throw peer.refusal(
                    Reason.PIN,
                    "has no pinned key in its path. From leaf to CA the path has " + Text.some(pins) + ", and "
                            + settings.setting().child("pins") + " lists " + Text.some(settings.pins()) + ".",
                    null);
        }
    }
}
