package dev.jsse.spring.boot.internal.properties;

import dev.jsse.NativeCrypto;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * All properties under {@code ssl}. {@code PropertiesBinder} binds them.
 *
 * @param config The global context.
 * @param contexts More contexts, by name, each of the same shape as ssl.config.
 * @param component Which context each component uses, by the name that its jar declares.
 * @param nativeCrypto Whether the Corretto provider and tcnative are used where they are on the class path. The
 * provider is installed for the whole JVM.
 */
@ConfigurationProperties("ssl")
public record SslProperties(
        @NestedConfigurationProperty @Nullable ContextProperties config,
        Map<String, ContextProperties> contexts,
        Map<String, ContextChoice> component,
        @DefaultValue("auto") NativeCrypto nativeCrypto) {

    /** A component's choice, if it is on. */
    public Optional<ContextChoice> choiceOf(String name) {
        return Optional.ofNullable(component.get(name));
    }
}
