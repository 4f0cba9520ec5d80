package dev.jsse.sample;

import java.security.cert.X509Certificate;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

/** What each server answers: what it sees of the connection. */
final class Greeting {

    private Greeting() {}

    static String of(String server, SSLSession session) {
        X509Certificate own = (X509Certificate) session.getLocalCertificates()[0];
        return "server=%s protocol=%s suite=%s peer=%s serial=%x\n"
                .formatted(
                        server, session.getProtocol(), session.getCipherSuite(), peer(session), own.getSerialNumber());
    }

    private static String peer(SSLSession session) {
        try {
            return session.getPeerPrincipal().getName();
        } catch (SSLPeerUnverifiedException e) {
            return "anonymous";
        }
    }
}
