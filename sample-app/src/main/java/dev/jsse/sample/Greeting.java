package dev.jsse.sample;

import dev.jsse.TlsPeer;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLSession;

/** What each server answers: what it sees of the connection. */
final class Greeting {

    private Greeting() {}

    static String of(String server, SSLSession session) {
        X509Certificate own = (X509Certificate) session.getLocalCertificates()[0];
        String peer = TlsPeer.of(session).map(TlsPeer::name).orElse("anonymous");
        return "server=%s protocol=%s suite=%s peer=%s serial=%x\n"
                .formatted(server, session.getProtocol(), session.getCipherSuite(), peer, own.getSerialNumber());
    }
}
