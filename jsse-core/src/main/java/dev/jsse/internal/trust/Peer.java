package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.identity.HandshakeSessions;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of one call to a trust manager, whichever of its six methods was called.
 *
 * @param server whether the peer is the server
 */
record Peer(
        List<X509Certificate> chain,
        String authType,
        boolean server,
        @Nullable Socket socket,
        @Nullable SSLEngine engine) {

    X509Certificate leaf() {
        return chain.get(0);
    }

    @Nullable
    SSLSession session() {
        return HandshakeSessions.session(socket, engine);
    }

    boolean hasConnection() {
        return socket != null || engine != null;
    }

    /** The names by which a client knows the server: the one it sent, and the one it connected to. */
    List<String> hosts() {
        SSLSession session = session();
        return Stream.of(HandshakeSessions.serverName(session), session == null ? null : session.getPeerHost())
                .filter(host -> host != null && !host.isEmpty())
                .distinct()
                .toList();
    }

    /** Whether {@link #hosts()} has any. */
    boolean hasHost() {
        SSLSession session = session();
        String host = session == null ? null : session.getPeerHost();
        return (host != null && !host.isEmpty()) || !hosts().isEmpty();
    }

    /** The OCSP answer that a server sent along for this certificate. */
    byte @Nullable [] stapleFor(X509Certificate certificate) {
        List<byte[]> staples =
                server && session() instanceof ExtendedSSLSession session ? session.getStatusResponses() : List.of();
        int index = chain.indexOf(certificate);
        return index >= 0 && index < staples.size() && staples.get(index).length > 0 ? staples.get(index) : null;
    }

    Peer leafOnly() {
        return new Peer(List.of(leaf()), authType, server, socket, engine);
    }

    /** Makes the same call on another manager. */
    void passTo(X509TrustManager manager) throws CertificateException {
        X509Certificate[] certificates = chain.toArray(new X509Certificate[0]);
        if (manager instanceof X509ExtendedTrustManager extended && engine != null) {
            if (server) {
                extended.checkServerTrusted(certificates, authType, engine);
            } else {
                extended.checkClientTrusted(certificates, authType, engine);
            }
        } else if (manager instanceof X509ExtendedTrustManager extended && socket != null) {
            if (server) {
                extended.checkServerTrusted(certificates, authType, socket);
            } else {
                extended.checkClientTrusted(certificates, authType, socket);
            }
        } else if (server) {
            manager.checkServerTrusted(certificates, authType);
        } else {
            manager.checkClientTrusted(certificates, authType);
        }
    }

    /** The explanation goes on from "its certificate X, issued by Y, ...". */
    PeerRefusedException refusal(PeerRefusedException.Reason reason, String explanation, @Nullable Throwable cause) {
        return new PeerRefusedException(
                reason,
                "Refused the " + (server ? "server" : "client") + ": its certificate " + Certificates.subject(leaf())
                        + ", issued by " + Certificates.issuer(leaf()) + ", " + explanation,
                cause);
    }

    /** The explanation goes on from "is not trusted: ". */
    PeerRefusedException untrusted(String explanation, String fix, @Nullable Throwable cause) {
        return RefusalFix.set(
                refusal(PeerRefusedException.Reason.UNTRUSTED, "is not trusted: " + explanation, null), fix, cause);
    }

    /** Starts an explanation that is about the leaf, or about a CA above it. */
    String about(X509Certificate certificate) {
        return certificate.equals(leaf()) ? "" : "depends on " + Certificates.subject(certificate) + ", which ";
    }
}
