package dev.jsse.spring.boot.internal.jvm;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.config.ConfigDataLocation;
import org.springframework.boot.context.config.ConfigDataLocationResolver;
import org.springframework.boot.context.config.ConfigDataLocationResolverContext;
import org.springframework.boot.context.config.ConfigDataResource;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.Ordered;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/**
 * Puts {@code all-clients} in force before {@code spring.config.import} calls a server. It resolves no location: being
 * asked about each one first is the only public hook that sees the properties that are known by then.
 */
final class ImportWatcher implements ConfigDataLocationResolver<ConfigDataResource>, Ordered {

    private static final List<String> LOCAL = List.of("file:", "classpath:", "classpath*:", "configtree:");

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public boolean isResolvable(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
        EarlyClients clients = EarlyClientsListener.current();
        if (clients != null && LOCAL.stream().noneMatch(location::hasPrefix)) {
            clients.update(environmentOf(context.getBinder()));
        }
        return false;
    }

    @Override
    public List<ConfigDataResource> resolve(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
        return List.of();
    }

    /** A binder shows its sources only to a handler. */
    private static ConfigurableEnvironment environmentOf(Binder binder) {
        AbstractEnvironment environment = new AbstractEnvironment() {};
        binder.bind("ssl", Bindable.of(String.class), new BindHandler() {
            @Override
            public <T> @Nullable Bindable<T> onStart(
                    ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
                for (ConfigurationPropertySource source : context.getSources()) {
                    if (source.getUnderlyingSource() instanceof PropertySource<?> properties
                            && !environment.getPropertySources().contains(properties.getName())) {
                        environment.getPropertySources().addLast(properties);
                    }
                }
                return null;
            }
        });
        ConfigurationPropertySources.attach(environment);
        return environment;
    }
}
