package dev.jsse.internal.generation;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.policy.Suites;
import javax.net.ssl.SSLEngine;

/**
 * Keeps a TLS 1.2 client from making a server sign again and again on one connection. The JDK can refuse that only for
 * the whole JVM, so here the key manager withholds the key from an engine's second handshake.
 */
final class Renegotiation {

    private Renegotiation() {}

    /**
     * A server may still renegotiate to ask for a certificate that the first handshake did not, as Tomcat and Undertow
     * do for a path that is protected by {@code CLIENT-CERT}.
     */
    static boolean allowsHandshake(SSLEngine engine, ClientAuthentication configured) {
        return !Suites.isNegotiated(engine.getSession())
                || (engine.getNeedClientAuth() && configured != ClientAuthentication.REQUIRE)
                || (engine.getWantClientAuth() && configured == ClientAuthentication.NONE);
    }
}
