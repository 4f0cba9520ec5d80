package dev.jsse.spring.boot.internal.jvm;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.jvm.ClientRoutes;
import dev.jsse.internal.jvm.ClientRoutes.Target;
import dev.jsse.internal.jvm.Installation;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.binding.EarlyProperties;
import dev.jsse.spring.boot.internal.contexts.HostRoutes;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * {@code all-clients} for one start of an application, until its beans take over. A context is loaded only if a
 * connection needs it. If it can't be, that connection fails with the reason, and never gets the JVM's trust instead.
 */
final class EarlyClients implements AutoCloseable {

    /** Ours and Camel's, each also as a variable with an underscore for the dash has it. */
    private static final List<ConfigurationPropertyName> SPELLINGS = Stream.of(
                    "ssl.component", "camel.component", "component")
            .flatMap(prefix -> Stream.of(prefix + ".all-clients", prefix + ".all.clients"))
            .map(ConfigurationPropertyName::of)
            .toList();

    private final ClassLoader loader;
    private final List<DefaultTlsContext> loaded = new CopyOnWriteArrayList<>();
    private @Nullable Installation installation;

    EarlyClients(ClassLoader loader) {
        this.loader = loader;
    }

    /** Replaces the routes with those that these properties give. */
    void update(ConfigurableEnvironment environment) {
        // Spring Cloud starts applications inside a running one, whose clients must keep their routes meanwhile.
        ClientRoutes routes =
                AllClientsComponent.isAnyActive() || !isMentioned(environment) ? null : routes(environment);
        Installation next = routes == null ? null : Installation.open(routes);
        close();
        installation = next;
    }

    @Override
    public void close() {
        if (installation != null) {
            installation.close();
            installation = null;
        }
        loaded.forEach(DefaultTlsContext::close);
        loaded.clear();
    }

    private @Nullable ClientRoutes routes(ConfigurableEnvironment environment) {
        try {
            EarlyProperties properties = new EarlyProperties(environment, loader);
            if (!properties.isOn(HostRoutes.COMPONENT)) {
                return null;
            }
            Setting main = properties.contextOf(HostRoutes.COMPONENT).orElse(null);
            return new ClientRoutes(
                    main == null ? null : target(properties, main),
                    properties.contexts().stream()
                            .filter(context -> !context.equals(main))
                            .map(context -> target(properties, context))
                            .toList());
        } catch (TlsConfigurationException e) {
            // An import may yet mend this. If none does, start-up stops with the same error.
            return new ClientRoutes(
                    new Target(List.of(), () -> {
                        throw tooEarly(e);
                    }),
                    List.of());
        }
    }

    private Target target(EarlyProperties properties, Setting setting) {
        return new Target(properties.hosts(setting), () -> {
            try {
                // The application's own load of this context gives the warnings.
                DefaultTlsContext context = DefaultTlsContext.load(properties.settings(setting), warning -> {});
                loaded.add(context);
                return context;
            } catch (TlsConfigurationException e) {
                throw tooEarly(e);
            }
        });
    }

    private static TlsConfigurationException tooEarly(TlsConfigurationException cause) {
        return DeclaredComponent.settingOf(HostRoutes.COMPONENT)
                .error(
                        "A client connects before the application's beans are made, as an import of configuration"
                                + " does, and its context does not load from the properties that are known so far: "
                                + cause.getMessage(),
                        "Correct that. If the context needs a bean or an imported value, give it hosts that leave"
                                + " this destination out, or give the destination a context of its own.");
    }

    /** Spares every other application the audit of its keys at this point. */
    private static boolean isMentioned(ConfigurableEnvironment environment) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            for (ConfigurationPropertyName component : SPELLINGS) {
                if (source.containsDescendantOf(component) == ConfigurationPropertyState.PRESENT
                        || source.getConfigurationProperty(component.append("use-global-ssl-context-parameters"))
                                != null) {
                    return true;
                }
            }
        }
        return false;
    }
}
