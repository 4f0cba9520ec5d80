package dev.jsse.spring.boot.http;

import java.net.URLConnection;
import javax.net.ssl.HttpsURLConnection;

/** Gives the {@code http} component's context to {@link HttpsURLConnection}s, one at a time. */
public interface HttpsConnections {

    /**
     * Gives a connection the context. One that isn't HTTPS is left as it is.
     *
     * @param connection a connection that is not connected yet
     * @return the same connection
     * @throws dev.jsse.TlsConfigurationException if the connection has a socket factory of its own
     */
    <C extends URLConnection> C configure(C connection);
}
