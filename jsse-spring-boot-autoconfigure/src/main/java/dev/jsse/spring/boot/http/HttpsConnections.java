package dev.jsse.spring.boot.http;

import java.net.URLConnection;
import javax.net.ssl.HttpsURLConnection;

/** Gives the {@code http} component's context to {@link HttpsURLConnection}s, one at a time. */
public interface HttpsConnections {

    /** Sets up a connection that is not connected yet, and returns it. One that isn't HTTPS is left as it is. */
    <C extends URLConnection> C configure(C connection);
}
