package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.jsse.SideHandles;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;

/** Judges one client's map of Kafka settings. */
final class ClientSettings {

    static final String SUBJECT = "Kafka's TLS";
    static final String PROTOCOL = "security.protocol";
    static final String ENGINES = "ssl.engine.factory.class";

    /** Where Boot puts a bundle. */
    static final String BUNDLE = SslBundle.class.getName();

    /** Kafka Streams passes these on to the clients that it makes. */
    private static final Pattern OF_STREAMS =
            Pattern.compile("^((main|restore|global)\\.)?(consumer|producer|admin)\\.");

    private ClientSettings() {}

    /**
     * Stops start-up at a setting that says otherwise than the component.
     *
     * @param naming words a key for the message
     */
    static void check(TlsComponent tls, Map<?, ?> settings, UnaryOperator<String> naming) {
        Object bundle = settings.get(BUNDLE);
        if (bundle != null && !(bundle instanceof TlsBundle)) {
            throw tls.conflict(naming.apply("An SSL bundle"), SUBJECT);
        }
        settings.forEach((name, value) -> {
            String key = String.valueOf(name);
            String bare = OF_STREAMS.matcher(key).replaceFirst("");
            String text = value instanceof Class<?> type
                    ? type.getName()
                    : String.valueOf(value).strip();
            boolean agrees = switch (bare) {
                case PROTOCOL -> isTls(text) || (key.equals(PROTOCOL) && text.equalsIgnoreCase("SASL_PLAINTEXT"));
                case ENGINES ->
                    text.equals(ContextEngines.class.getName())
                            || (bundle != null && text.endsWith(".SslBundleSslEngineFactory"));
                case ContextEngines.TOKEN -> text.startsWith(SideHandles.PREFIX);
                case "ssl.endpoint.identification.algorithm" ->
                    text.equalsIgnoreCase(tls.client().hostnameVerification() ? "https" : "");
                default -> !bare.startsWith("ssl.");
            };
            if (!agrees) {
                throw tls.conflict(naming.apply(key), SUBJECT);
            }
        });
    }

    /** Stops start-up at a setting that would undo the TLS of the settings that it overrides. */
    static void checkOverrides(TlsComponent tls, Map<?, ?> overrides, UnaryOperator<String> naming) {
        check(tls, overrides, naming);
        if (overrides.get(PROTOCOL) != null && !isTls(overrides.get(PROTOCOL))) {
            throw tls.conflict(naming.apply(PROTOCOL), SUBJECT);
        }
    }

    /** The protocol with TLS that keeps what the settings say of SASL. */
    static String protocolFor(Map<?, ?> settings) {
        Object given = settings.get(PROTOCOL);
        boolean sasl = given == null
                ? settings.containsKey("sasl.mechanism") || settings.containsKey("sasl.jaas.config")
                : given.toString().toUpperCase(Locale.ROOT).contains("SASL");
        return sasl ? "SASL_SSL" : "SSL";
    }

    static boolean isTls(@Nullable Object protocol) {
        return String.valueOf(protocol).strip().matches("(?i)(SASL_)?SSL");
    }
}
