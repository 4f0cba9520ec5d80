package dev.jsse.internal;

import java.net.URLConnection;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;

/** The JVM's TLS as it is without {@code all-clients}, for our own contexts and calls. */
public final class JvmTls {

    /** How the provider's name begins. A copy of this library in another class loader is known by it too. */
    public static final String ALL_CLIENTS = "JsseAllClients";

    /** A socket factory that stands in front of one of the JVM's. */
    public interface Interposed {
        SSLSocketFactory original();
    }

    private JvmTls() {}

    /** The installed providers in their order, without that of {@code all-clients}. */
    public static List<Provider> providers() {
        return Stream.of(Security.getProviders())
                .filter(provider -> !provider.getName().startsWith(ALL_CLIENTS))
                .toList();
    }

    /** Takes a connection that is not made yet out of the reach of {@code all-clients}, and returns it. */
    public static <C extends URLConnection> C unrouted(C connection) {
        if (connection instanceof HttpsURLConnection https) {
            while (https.getSSLSocketFactory() instanceof Interposed factory) {
                https.setSSLSocketFactory(factory.original());
            }
        }
        return connection;
    }
}
