package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The four properties that every component has.
 *
 * @param useGlobalSslContextParameters Whether this component uses the global context, ssl.config.
 * @param sslContextParametersRef Name of the context that this component uses: one under ssl.contexts, or a bean.
 * @param sslContextParameters A context for this component alone.
 * @param optional Whether the component stays off, with no error, where its library is absent.
 */
public record ComponentProperties(
        @DefaultValue("false") @Nullable Boolean useGlobalSslContextParameters,
        @Nullable String sslContextParametersRef,
        @NestedConfigurationProperty @Nullable ContextProperties sslContextParameters,
        @DefaultValue("false") @Nullable Boolean optional) {}
