package dev.jsse.spring.boot.internal.binding;

import dev.jsse.NativeCrypto;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.spring.boot.internal.properties.ContextChoice;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/**
 * Binds {@link SslProperties} from the audited keys. It calls the binder for each context and each component, because
 * in a map Boot drops an entry with no value, and never asks a source that can't list its keys.
 */
public final class PropertiesBinder {

    private final ConfigurationOutline outline;
    private final PropertyAudit audit;
    private final StrictBinder binder;

    private PropertiesBinder(Environment environment, @Nullable ClassLoader loader) {
        outline = ConfigurationOutline.read(environment, loader);
        audit = outline.audit();
        binder = outline.binder();
    }

    /** The switch {@code jsse.enabled}. While it is off no other key is read, so nothing is configured or refused. */
    public static boolean isEnabled(Environment environment) {
        return !Boolean.FALSE.equals(value(environment, "jsse.enabled", Boolean.class));
    }

    /** Binds one of the switches under {@code jsse}. A bad value is an error that names the key. */
    public static <T> @Nullable T value(Environment environment, String key, Class<T> type) {
        return new StrictBinder(ConfigurationPropertySources.get(environment), environment).bind(key, type);
    }

    /** Also judges the files of placeholder configurers, and knows which keys the application's beans take. */
    public static SslProperties bind(ConfigurableApplicationContext application) {
        PropertiesBinder binder = new PropertiesBinder(application.getEnvironment(), application.getClassLoader());
        if (isEnabled(application.getEnvironment())) {
            binder.checkOtherKeys(application);
        }
        return binder.properties();
    }

    private void checkOtherKeys(ConfigurableApplicationContext application) {
        UnreadPropertySources unread = new UnreadPropertySources(audit, application.getEnvironment());
        unread.checkArguments();
        unread.checkPlaceholderFiles(application.getBeanFactory());
        Warnings warnings = message -> LogFactory.getLog(PropertiesBinder.class).warn(LoggedWarnings.record(message));
        MisplacedProperties misplaced =
                new MisplacedProperties(audit, new ApplicationBoundProperties(application.getBeanFactory()), warnings);
        CamelProperties camel = audit.camel();
        for (SourceProperty key : audit.others()) {
            if (camel.belongsToCamel(key)) {
                camel.checkUnread(key, audit, binder.environment(), warnings);
            } else {
                misplaced.check(key);
            }
        }
    }

    private SslProperties properties() {
        ContextProperties global = context(PropertySchema.GLOBAL);
        Map<String, ContextProperties> contexts = new TreeMap<>();
        for (String name : audit.contextNames()) {
            contexts.put(name, outline.inheritance().bind(PropertySchema.CONTEXTS + "." + name));
        }
        Map<String, ContextChoice> components = new TreeMap<>();
        for (DeclaredComponent component : outline.catalog().all()) {
            if (audit.mayHave(component.setting().path()) && !outline.isSkipped(component)) {
                ContextChoice choice = choice(component);
                if (outline.isOn(component)) {
                    components.put(component.name(), choice);
                } else {
                    checkDisabled(component, choice);
                }
            }
        }
        return new SslProperties(
                global,
                contexts,
                components,
                Objects.requireNonNullElse(binder.bind("ssl.native-crypto", NativeCrypto.class), NativeCrypto.AUTO));
    }

    /** A context with nothing in it is a client with the JVM's trust. */
    private @Nullable ContextProperties context(String key) {
        boolean described = audit.has(key) || (audit.mayHave(key) && binder.bind(key, ContextProperties.class) != null);
        return described ? outline.inheritance().bind(key) : null;
    }

    private ContextChoice choice(DeclaredComponent component) {
        Map<String, String> values = new TreeMap<>();
        for (String key : component.keys()) {
            String value = binder.bind(component.key(key), String.class);
            if (value != null) {
                values.put(key, value);
            }
        }
        return new ContextChoice(
                binder.bind(component.key(PropertySchema.REFERENCE), String.class),
                context(component.key(PropertySchema.LOCAL)),
                values);
    }

    /** Refuses what is set for a component that is off, and so would do nothing. */
    private static void checkDisabled(DeclaredComponent component, ContextChoice choice) {
        if (choice.sslContextParameters() != null) {
            throw Setting.property(component.key(PropertySchema.LOCAL))
                    .error(
                            "This is set only in a source that can't list its properties, so it"
                                    + " can't turn the component on.",
                            "Turn on " + PropertySchema.FLAG
                                    + " beside it; the local context still overrides the global one.");
        }
        for (String key : choice.values().keySet()) {
            throw Setting.property(component.key(key))
                    .error(
                            "This is set, but the component is off and has no context.",
                            "Turn on " + PropertySchema.FLAG + " beside it, or give it a local context.");
        }
    }
}
