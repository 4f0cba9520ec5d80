package dev.jsse;

import javax.net.ssl.SSLContext;

/**
 * A loaded TLS configuration whose keys, trusted CAs and CRLs can change while it is in use. The contexts, socket
 * factories and managers that it hands out stay the same objects, and each new connection gets the newest valid
 * material. So a client or server is set up once, and needs no restart when a certificate is renewed.
 *
 * <pre>{@code
 * try (TlsContext tls = parameters.open()) {
 *     tls.addListener(new TlsListener() {
 *         public void reloadFailed(TlsConfigurationException failure) {
 *             System.err.println(failure.getMessage());
 *         }
 *     });
 *     HttpClient client = HttpClient.newBuilder().sslContext(tls.client().sslContext()).build();
 *     // Use the client for as long as the program runs.
 * }
 * }</pre>
 *
 * <h2>Risks</h2>
 *
 * <p>A changed file that is invalid does not stop the program: the last valid content stays in use, and will expire in
 * time. Watch the log or {@link TlsListener#reloadFailed}. Only files are polled. URLs, PKCS#11 tokens and the JVM's
 * trust store are read again when a file changes, and on {@link #reload()}.
 *
 * <p>A reload that changes the material ends the resumption of earlier sessions. An open connection stays up, unless
 * its peer's CA was removed or its peer was revoked. So when you replace a CA, trust both until the old connections are
 * gone.
 *
 * <h2>Threads</h2>
 *
 * <p>A context is safe to use from several threads, and no handshake sees half of a reload. A daemon thread polls the
 * files until {@link #close()}. Under Spring Boot the application context owns its TLS contexts, and closes them.
 *
 * @see SSLContextParameters#open()
 */
public interface TlsContext extends AutoCloseable {

    /** A context for both sides, as {@link SSLContextParameters#createSSLContext()} describes it. */
    SSLContext sslContext();

    /**
     * The client side.
     *
     * @throws TlsConfigurationException if it relies on the JVM's trust, and {@code javax.net.ssl.trustStore} names a
     *     missing file
     */
    TlsSide client();

    /**
     * The server side.
     *
     * @throws TlsConfigurationException if there is no identity
     */
    TlsSide server();

    /** Whether there is a key to present, as a server needs. */
    boolean hasIdentity();

    /**
     * Reads all keys, certificates and CRLs again on the calling thread, and switches to them if they differ.
     *
     * @return whether they differed
     * @throws TlsConfigurationException if some of the new material is invalid. That part keeps its last valid content,
     *     and the rest is in use
     */
    boolean reload();

    /** Tells the listener of each later reload, refused peer and failed handshake. */
    void addListener(TlsListener listener);

    /**
     * Stops polling the files and renewing by ACME, and drops the listeners. It closes no connection, and the contexts
     * keep working with their present material.
     */
    @Override
    void close();
}
