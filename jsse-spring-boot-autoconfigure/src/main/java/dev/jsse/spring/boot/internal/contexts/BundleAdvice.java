package dev.jsse.spring.boot.internal.contexts;

import java.util.List;
import java.util.Locale;

/** The advice for a library that can't take one of our bundles. */
final class BundleAdvice {

    /** The components that take the place of a bundle. Each name shows in Boot's package for that library. */
    private static final List<String> COMPONENTS = List.of(
            "grpc-server", "grpc-client", "rsocket", "redis", "rabbitmq", "kafka", "ldap", "mongodb", "mail", "http");

    private BundleAdvice() {}

    /**
     * Names the library's component, if it has one.
     *
     * @param library the name of the class that takes the bundle
     * @param setting what it can't carry
     */
    static String of(String library, String setting) {
        String ownContext = "name the bundle of a context under ssl.contexts that is without " + setting + ".";
        String path = library.toLowerCase(Locale.ROOT).replace(".mongo.", ".mongodb.");
        // The flag of rabbitmq is for AMQP, and not for streams.
        return COMPONENTS.stream()
                .filter(name -> path.startsWith("org.springframework.") && !path.contains("rabbitstream"))
                .filter(name -> path.contains("." + name.replace('-', '.') + "."))
                .findFirst()
                .map(name -> "In place of the bundle, set ssl.component." + name
                        + ".use-global-ssl-context-parameters, or its ssl-context-parameters-ref for a named context."
                        + " Or " + ownContext)
                .orElse("For this library, " + ownContext);
    }
}
