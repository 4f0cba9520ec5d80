package dev.jsse.spring.boot.internal.components.common;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import java.util.List;
import java.util.stream.Stream;

/** {@code HttpsURLConnection} puts two system properties in the place of each socket's protocols and suites. */
public final class HttpsSystemProperties {

    private HttpsSystemProperties() {}

    /** Stops start-up if either would enable what the side does not. */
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
            throw component.error(
                    "The system property " + property + " makes HttpsURLConnection enable " + others
                            + ", which the context does not.",
                    "Remove the system property, and say what you need in the context.");
        }
    }
}
