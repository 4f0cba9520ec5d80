package dev.jsse.internal.trust;

import dev.jsse.internal.trust.path.CaHierarchy;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.X509TrustManager;
import javax.security.auth.x500.X500Principal;

/**
 * A short cut through many anchors. The JDK's validator walks all of its anchors for each chain, so a chain goes first
 * to one that has only those it names. That one trusts less than the whole, and so can't accept more.
 */
final class AnchorIndex {

    /** Up to here the walk costs less than the look-up saves. */
    static final int FEW = 16;

    private final CaHierarchy all;
    private final Function<List<X509Certificate>, X509TrustManager> factory;

    /** Only an anchor's subject is ever a key, so peers can't make this grow. */
    private final Map<X500Principal, X509TrustManager> validators = new ConcurrentHashMap<>();

    AnchorIndex(CaHierarchy anchors, Function<List<X509Certificate>, X509TrustManager> factory) {
        this.all = anchors;
        this.factory = factory;
    }

    /** If this returns false, nothing is decided: the validator of all anchors must be asked. */
    boolean accepts(Peer peer) throws CertificateException {
        // As in the JDK, a path ends at the first anchor that it meets.
        for (X509Certificate sent : peer.chain()) {
            X500Principal issuer = sent.getIssuerX500Principal();
            List<X509Certificate> anchors = all.named(issuer);
            if (!anchors.isEmpty()) {
                try {
                    peer.passTo(validators.computeIfAbsent(issuer, unused -> factory.apply(anchors)));
                    return true;
                } catch (CertificateException e) {
                    if (mayReachAnotherAnchor(peer, issuer)) {
                        return false;
                    }
                    throw e;
                }
            }
        }
        return false;
    }

    /** If not, the validator of all anchors would only try the same signatures again. */
    private boolean mayReachAnotherAnchor(Peer peer, X500Principal tried) {
        return Boolean.getBoolean(PathChecks.DOWNLOADS_CAS)
                || peer.chain().stream()
                        .flatMap(sent -> Stream.of(sent.getSubjectX500Principal(), sent.getIssuerX500Principal()))
                        .anyMatch(
                                name -> !name.equals(tried) && !all.named(name).isEmpty());
    }
}
