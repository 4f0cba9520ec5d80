package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The properties of a component that can leave some beans alone, for editors.
 *
 * @param useGlobalSslContextParameters Whether this component uses the global context, ssl.config.
 * @param sslContextParametersRef Name of the context that this component uses: one under ssl.contexts, or a bean.
 * @param sslContextParameters A context for this component alone.
 * @param optional Whether the component stays off, with no error, where its library is absent.
 * @param except Names of beans, separated by commas, that this component leaves as they are.
 */
record ExceptingProperties(
        @DefaultValue("false") @Nullable Boolean useGlobalSslContextParameters,
        @Nullable String sslContextParametersRef,
        @NestedConfigurationProperty @Nullable ContextProperties sslContextParameters,
        @DefaultValue("false") @Nullable Boolean optional,
        @Nullable String except) {}
