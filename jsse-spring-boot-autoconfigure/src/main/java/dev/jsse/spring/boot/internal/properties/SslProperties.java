package dev.jsse.spring.boot.internal.properties;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/**
 * All properties under {@code ssl}. {@link PropertiesBinder} binds them.
 *
 * @param config The global context.
 * @param contexts More contexts, by name, each of the same shape as ssl.config.
 * @param component Which context each component uses.
 */
@ConfigurationProperties("ssl")
public record SslProperties(
        @NestedConfigurationProperty @Nullable ContextProperties config,
        @Nullable Map<String, ContextProperties> contexts,
        @NestedConfigurationProperty @Nullable ComponentsProperties component) {

    /** A component's choice, if it has made one. */
    public Optional<ContextChoice> choiceOf(Component wanted) {
        return Optional.ofNullable(component)
                .map(all -> (ContextChoice) Schema.valueOf(all, wanted.key()))
                .filter(ContextChoice::isOn);
    }
}
