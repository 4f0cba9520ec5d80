package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * A context's trust manager: the chain, then the peer's names. The host-name check is decided here, and not where the
 * connection is made, because libraries overwrite a connection's parameters but can't get around its trust manager.
 */
public final class PeerGuard extends PeerTrustManager {

    private static final String HTTPS = "HTTPS";

    /** Java's clients refuse a handshake message over 32 KiB. With no CAs named, a client sends what it has. */
    private static final int MOST_ISSUER_BYTES = 16 * 1024;

    private final Trust trust;
    private final ContextSettings settings;
    private final Consumer<PeerRefusedException> refusals;
    private volatile X509Certificate @Nullable [] announced;

    public PeerGuard(Trust trust, ContextSettings settings, Consumer<PeerRefusedException> refusals) {
        this.trust = trust;
        this.settings = settings;
        this.refusals = refusals;
    }

    @Override
    void check(Peer peer) throws CertificateException {
        admit(peer);
    }

    /** Makes all checks, and returns the certificates on which the verdict may rest. */
    List<X509Certificate> admit(Peer peer) throws CertificateException {
        try {
            boolean checksHost = peer.server() && settings.client().hostnameVerification();
            boolean hasHost = checksHost && peer.hasHost();
            if (!checksHost) {
                identify(peer, "");
            } else if (hasHost) {
                identify(peer, HTTPS);
            }
            List<X509Certificate> path = trust.admit(peer);
            if (hasHost && !trust.isValidatedByJdk()) {
                checkHostAlone(peer);
            }
            AllowedPeers allowed = peer.server()
                    ? settings.client().allowedPeers()
                    : settings.server().allowedPeers();
            if (!allowed.admit(peer.leaf())) {
                throw peer.refusal(
                        Reason.NOT_ALLOWED,
                        names(peer.leaf()) + ", and " + allowed.setting() + " allows only " + Text.some(allowed.names())
                                + ".",
                        null);
            }
            return path;
        } catch (PeerRefusedException e) {
            refusals.accept(e);
            throw e;
        }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        X509Certificate[] issuers = announced;
        // A ready manager may change its mind.
        if (issuers == null || settings.trust().ready() != null) {
            issuers = announce(trust.getAcceptedIssuers());
            announced = issuers;
        }
        return issuers.clone();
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
        return bytes > MOST_ISSUER_BYTES ? new X509Certificate[0] : issuers;
    }

    /** The JDK's trust manager reads this parameter when it is called. Empty turns the check off; null is ignored. */
    private static void identify(Peer peer, String algorithm) {
        SSLEngine engine = peer.engine();
        if (engine != null) {
            identify(engine.getSSLParameters(), algorithm, engine::setSSLParameters);
        } else if (peer.socket() instanceof SSLSocket socket) {
            identify(socket.getSSLParameters(), algorithm, socket::setSSLParameters);
        }
    }

    private static void identify(SSLParameters parameters, String algorithm, Consumer<SSLParameters> connection) {
        if (Objects.requireNonNullElse(parameters.getEndpointIdentificationAlgorithm(), "")
                        .isEmpty()
                != algorithm.isEmpty()) {
            parameters.setEndpointIdentificationAlgorithm(algorithm);
            connection.accept(parameters);
        }
    }

    /**
     * Another trust manager may not check the host. One of the JDK's that trusts just this leaf checks nothing else.
     */
    private static void checkHostAlone(Peer peer) throws CertificateException {
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX", "SunJSSE");
            factory.init(MemoryKeyStore.ofTrusted(List.of(peer.leaf())));
            peer.leafOnly().passTo((X509TrustManager) factory.getTrustManagers()[0]);
        } catch (CertificateException e) {
            throw HostRefusals.explain(peer, e);
        } catch (GeneralSecurityException e) {
            throw new CertificateException(
                    "This JVM has no PKIX trust manager with which to check the host name."
                            + " Keep SunJSSE in its list of providers; the last place will do.",
                    e);
        }
    }
}
