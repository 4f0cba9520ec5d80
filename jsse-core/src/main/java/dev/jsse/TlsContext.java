package dev.jsse;

import javax.net.ssl.SSLContext;

/**
 * A loaded configuration whose certificates can change while it is in use. The contexts, socket factories and managers
 * that it hands out stay the same objects, and each new connection gets the newest good material.
 */
public interface TlsContext extends AutoCloseable {

    /** A context for both sides, as {@link SSLContextParameters#createSSLContext()} describes it. */
    SSLContext sslContext();

    /** The client side. */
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
     * Reads all material again, now, and switches to it if it differs.
     *
     * @return whether it differed
     * @throws TlsConfigurationException if some of the new material is unfit. The last good material stays in its
     *     place, and the rest is in use
     */
    boolean reload();

    /** Tells the listener of each later reload, refused peer and failed handshake. */
    void addListener(TlsListener listener);

    /** Stops watching the files and drops the listeners. The contexts keep working with their present material. */
    @Override
    void close();
}
