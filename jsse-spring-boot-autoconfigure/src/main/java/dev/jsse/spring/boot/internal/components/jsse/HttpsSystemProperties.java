package dev.jsse.spring.boot.internal.components.jsse;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import java.util.List;
import java.util.stream.Stream;

/** Reports what a context's sockets ignore of the two system properties that {@code HttpsURLConnection} applies. */
public final class HttpsSystemProperties {

    private HttpsSystemProperties() {}

    /** Warns if either names what the side does not. */
    public static void check(TlsComponent component) {
        TlsSide side = component.client();
        check(component, "https.protocols", side.protocols());
        check(component, "https.cipherSuites", side.cipherSuites());
    }

    private static void check(TlsComponent component, String property, List<String> enabled) {
        List<String> others = Stream.of(System.getProperty(property, "").split(","))
                .map(String::strip)
                .filter(name -> !name.isEmpty() && !enabled.contains(name))
                .toList();
        if (!others.isEmpty()) {
            component.warnReplaced(others + " in the system property " + property);
        }
    }
}
