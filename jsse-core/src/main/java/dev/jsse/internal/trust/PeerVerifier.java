package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A context's trust manager: the chain, then the peer's names. The host-name check is decided here, and not where the
 * connection is made, because libraries overwrite a connection's parameters but can't get around its trust manager.
 */
public final class PeerVerifier extends PeerTrustManager {

    /** Java's clients refuse a handshake message over 32 KiB. With no CAs named, a client sends what it has. */
    private static final int MAX_ISSUER_BYTES = 16 * 1024;

    private final ChainValidator trust;
    private final ContextSettings settings;
    private final Consumer<PeerRefusedException> refusals;
    private volatile X509Certificate @Nullable [] announced;

    public PeerVerifier(ChainValidator trust, ContextSettings settings, Consumer<PeerRefusedException> refusals) {
        this.trust = trust;
        this.settings = settings;
        this.refusals = refusals;
    }

    @Override
    void check(Peer peer) throws CertificateException {
        admit(peer);
    }

    /** Makes all checks, and returns what the verdict rests on. */
    AdmittedPeer admit(Peer peer) throws CertificateException {
        try {
            AdmittedPeer admission = HostCheck.admit(peer, trust, settings);
            AllowedPeers allowed = peer.server()
                    ? settings.client().allowedPeers()
                    : settings.server().allowedPeers();
            if (!allowed.admit(peer.leaf(), !trust.isFederated(peer.leaf()))) {
                throw peer.refusal(
                        Reason.NOT_ALLOWED,
                        names(peer.leaf()) + ", and " + allowed.setting() + " allows only " + Text.some(allowed.names())
                                + ".",
                        null);
            }
            return admission;
        } catch (PeerRefusedException e) {
            refusals.accept(e);
            throw e;
        }
    }

    /** Throws if the trust in a peer that was admitted earlier is withdrawn. Returns when its OCSP answers run out. */
    Instant recheck(Peer peer, Recheck terms) throws PeerRefusedException {
        try {
            return trust.recheck(peer, terms, terms.admitting().trust);
        } catch (PeerRefusedException e) {
            refusals.accept(e);
            throw e;
        }
    }

    /** Whether a handshake may ask an OCSP responder. */
    public boolean usesOcsp() {
        return trust.usesOcsp();
    }

    /** The CAs that a server names when it asks for a certificate. */
    @Override
    public X509Certificate[] getAcceptedIssuers() {
        X509Certificate[] issuers = announced;
        // A ready manager may change its mind.
        if (issuers == null || settings.trust().ready() != null) {
            issuers = announce(trust.clientIssuers());
            announced = issuers;
        }
        return issuers.clone();
    }

    /** For a library, which may be a client: with the CAs that vouch only for servers. */
    X509Certificate[] allIssuers() {
        return settings.trust().hasServerOnlyCas() ? announce(trust.getAcceptedIssuers()) : getAcceptedIssuers();
    }

    private static String names(X509Certificate certificate) {
        List<String> names = Certificates.allNames(certificate);
        return names.isEmpty()
                ? "has no subject alternative name (a common name does not count)"
                : "has the names " + Text.some(names);
    }

    private static X509Certificate[] announce(X509Certificate[] issuers) {
        long bytes = Stream.of(issuers)
                .mapToLong(issuer -> issuer.getSubjectX500Principal().getEncoded().length + 2L)
                .sum();
        return bytes > MAX_ISSUER_BYTES ? new X509Certificate[0] : issuers;
    }
}
