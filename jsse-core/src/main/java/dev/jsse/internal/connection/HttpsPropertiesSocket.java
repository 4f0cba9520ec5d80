package dev.jsse.internal.connection;

import dev.jsse.internal.policy.Policy;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocket;

/**
 * {@code HttpsURLConnection} sets the lists of two system properties on each socket. On this one they may narrow the
 * policy, but never widen it.
 */
final class HttpsPropertiesSocket extends ForwardingSocket {

    private static final String PROTOCOLS = "https.protocols";
    private static final String CIPHER_SUITES = "https.cipherSuites";

    private final Policy policy;

    private HttpsPropertiesSocket(SSLSocket socket, Policy policy) {
        super(socket);
        this.policy = policy;
    }

    static SSLSocket wrapIfSet(SSLSocket socket, Policy policy) {
        return System.getProperty(PROTOCOLS) == null && System.getProperty(CIPHER_SUITES) == null
                ? socket
                : new HttpsPropertiesSocket(socket, policy);
    }

    @Override
    public void setEnabledProtocols(String[] protocols) {
        super.setEnabledProtocols(limit(PROTOCOLS, protocols, policy.protocols()));
    }

    @Override
    public void setEnabledCipherSuites(String[] suites) {
        super.setEnabledCipherSuites(limit(CIPHER_SUITES, suites, policy.usableSuites()));
    }

    /**
     * Cuts the property's list down to the allowed names, or replaces it if it has none of them. Any other list is the
     * caller's own choice, and is returned as it is.
     */
    private static String[] limit(String property, String[] requested, List<String> allowed) {
        String value = System.getProperty(property);
        if (value == null || requested == null) {
            return requested;
        }
        List<String> names = names(requested);
        if (!names.equals(names(value.split(",")))) {
            return requested;
        }
        List<String> shared = allowed.stream().filter(names::contains).toList();
        return (shared.isEmpty() ? allowed : shared).toArray(new String[0]);
    }

    private static List<String> names(String[] list) {
        return Stream.of(list)
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
