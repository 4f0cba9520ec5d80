package dev.jsse;

import java.net.SocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The client or the server side of a {@link TlsContext}: the shared settings, with those for that role applied over
 * them. It is what you hand to a library, and most libraries need only {@link #sslContext()}.
 *
 * <p>Some libraries overwrite each engine's protocols, cipher suites and client authentication with their own defaults.
 * Give those the side's values too, as for this Jetty server:
 *
 * <pre>{@code
 * TlsSide side = tls.server();
 * SslContextFactory.Server factory = new SslContextFactory.Server();
 * factory.setSslContext(side.sslContext());
 * factory.setIncludeProtocols(side.protocols().toArray(new String[0]));
 * factory.setIncludeCipherSuites(side.cipherSuites().toArray(new String[0]));
 * factory.setWantClientAuth(side.clientAuthentication() == ClientAuthentication.WANT);
 * factory.setNeedClientAuth(side.clientAuthentication() == ClientAuthentication.REQUIRE);
 * }</pre>
 *
 * <h2>Risks</h2>
 *
 * <p>Such a library, if it is not told to require client certificates, admits clients that have none.
 *
 * <p>Use {@link #keyManagerFactory()} and {@link #trustManagerFactory()} only for a library that takes no
 * {@link SSLContext}. They carry the identity and the checks of a peer's certificate. They do not carry the protocols,
 * cipher suites, named groups, server names or client authentication.
 *
 * <h2>Threads</h2>
 *
 * <p>A side is safe to use from several threads. Its settings are fixed, and its keys and trust follow the context's
 * reloads. A handshake may block on an OCSP responder, where OCSP is on.
 */
public interface TlsSide {

    /** A context that applies this whole side to sockets, engines and default parameters. */
    SSLContext sslContext();

    /** The enabled protocols. */
    List<String> protocols();

    /** The enabled suites, in order of preference. */
    List<String> cipherSuites();

    /** The key exchange groups, or nothing for the provider's. */
    List<String> namedGroups();

    /** The signature schemes, or nothing for the provider's. */
    List<String> signatureSchemes();

    /** Whether a server asks for a certificate; {@code NONE} on the client side. */
    ClientAuthentication clientAuthentication();

    /** Whether a client checks the server's name; false on the server side. */
    boolean hostnameVerification();

    /** The configured server names; nothing on the server side. The global context sends them only to addresses. */
    List<String> sniHostNames();

    /** The configured session timeout, if any. Zero is no limit. */
    Optional<Duration> sessionTimeout();

    /** A factory, already initialised, whose one manager follows rotation. */
    KeyManagerFactory keyManagerFactory();

    /**
     * A factory, already initialised, whose one manager follows rotation and makes all checks of a peer. In a context
     * that a library builds from it, withdrawn trust ends sessions, but not an open connection that resumed one.
     */
    TrustManagerFactory trustManagerFactory();

    /**
     * An engine of {@link #sslContext()}, for a server that can't tell yet who its peer is.
     *
     * @param peer asked for the peer's address, for the log, if the handshake fails; it may answer null
     */
    SSLEngine createEngine(Supplier<@Nullable SocketAddress> peer);

    /**
     * Says that the connection of an engine of {@link #sslContext()} is closed. A native provider's engine then lets go
     * of its descriptors and memory, which otherwise wait for the collector if its library closed just one direction.
     * Any other engine is left as it is.
     *
     * @param engine an engine that will not be used again
     */
    void release(SSLEngine engine);

    /**
     * Starts a group of client connections that resume each other's sessions.
     *
     * @throws UnsupportedOperationException on the server side
     */
    LinkedSockets linkedSockets();
}
