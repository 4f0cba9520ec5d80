package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.HostName;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Checks a server's host name along with its chain. The JDK matches the names, except where one has a final dot. */
final class HostCheck {

    private static final String HTTPS = "HTTPS";

    private HostCheck() {}

    /** Checks the chain and, for a server, the host. Returns what {@link ChainValidator#admit} does. */
    static AdmittedPeer admit(Peer peer, ChainValidator trust, ContextSettings settings) throws CertificateException {
        boolean verifies = peer.server() && settings.client().hostnameVerification();
        if (verifies
                && trust.isFederated(peer.leaf())
                && restsOnHost(peer, settings.client().allowedPeers())) {
            admitChain(peer, trust);
            throw HostRefusals.federated(peer, settings);
        }
        if (verifies && peer.hasHost()) {
            try {
                return admitForHost(peer, trust);
            } catch (PeerRefusedException e) {
                if (e.getReason() != Reason.HOST_NAME) {
                    throw e;
                }
                if (!matchesWithoutFinalDots(peer)) {
                    throw HostRefusals.withAdvice(e, peer, settings);
                }
            }
            return admitChain(peer, trust);
        }
        AdmittedPeer admission = admitChain(peer, trust);
        // A caller that passes no connection, as to the two-argument checkServerTrusted, checks the host itself.
        if (verifies
                && peer.hasConnection()
                && settings.client().allowedPeers().names().isEmpty()
                && settings.trust().pins().isEmpty()) {
            throw HostRefusals.noHost(peer, settings);
        }
        return admission;
    }

    /** Whether the verdict on a federated server would depend on its host name, and not on its ID alone. */
    private static boolean restsOnHost(Peer peer, AllowedPeers allowed) {
        return allowed.names().isEmpty() || (peer.hasHost() && allowed.admit(peer.leaf(), false));
    }

    private static AdmittedPeer admitChain(Peer peer, ChainValidator trust) throws CertificateException {
        identify(peer, "");
        return trust.admit(peer);
    }

    private static AdmittedPeer admitForHost(Peer peer, ChainValidator trust) throws CertificateException {
        identify(peer, HTTPS);
        AdmittedPeer admission = trust.admit(peer);
        if (!trust.isValidatedByJdk()) {
            checkHostAlone(peer);
        }
        return admission;
    }

    /** Only pairs with a final dot are compared, so that the JDK's refusal of any other pair stands. */
    private static boolean matchesWithoutFinalDots(Peer peer) {
        List<String> names = NameConstraints.dnsOrCommonNames(peer.leaf());
        for (String written : peer.hosts()) {
            HostName host = new HostName(written);
            if (host.isServerName()
                    && names.stream()
                            .filter(name -> name.endsWith(".") || written.endsWith("."))
                            .anyMatch(name -> new HostName(name).covers(host))) {
                return true;
            }
        }
        return false;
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
