package dev.jsse.spring.boot.internal.boot;

import dev.jsse.spring.boot.TlsComponent;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.core.env.Environment;

/** Boot's own TLS settings for a client, which a component that is on stands in for. */
public final class BootSsl {

    private static final String BUNDLE = "getSslBundle";

    /** Boot 3.5 keeps Redis's bundle with each kind of topology. */
    private static final List<String> HOLDERS = List.of(BUNDLE, "getStandalone", "getSentinel", "getCluster");

    private static final Pattern BOOTS_OWN = Pattern.compile("org\\.springframework\\.boot\\..*\\.Properties\\w+");

    private BootSsl() {}

    /** Stops at those of the properties under a prefix, as in {@code spring.ldap.ssl}, that say otherwise. */
    public static void refuseProperties(TlsComponent tls, Environment environment, String prefix, String subject) {
        new BootProperties(environment).refuse(tls, prefix, subject, "enabled", "verify-hostname");
    }

    /**
     * Stops at a bundle in the application's connection details. Boot's own details have the JVM's default bundle for
     * {@code ssl.enabled=true}, which only agrees with the component; that one is taken out.
     */
    public static ConnectionDetailsProcessor withoutBundle(
            TlsComponent tls, List<Class<?>> detailsTypes, String subject) {
        return new ConnectionDetailsProcessor(detailsTypes, HOLDERS, (value, details, name) -> {
            Function<Object, @Nullable Object> removal = bundle -> {
                if (!BOOTS_OWN.matcher(details.getClass().getName()).matches()) {
                    throw tls.conflict("The bundle of the bean '" + name + "'", subject);
                }
                return null;
            };
            return value instanceof SslBundle
                    ? removal.apply(value)
                    : ConnectionDetailsProcessor.amend(value, List.of(BUNDLE), removal);
        });
    }
}
