package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Undertow's properties, for editors.
 *
 * @param useGlobalSslContextParameters Whether this component uses the global context, ssl.config.
 * @param sslContextParametersRef Name of the context that this component uses: one under ssl.contexts, or a bean.
 * @param sslContextParameters A context for this component alone.
 * @param optional Whether the component stays off, with no error, where its library is absent.
 * @param port Port of an HTTPS listener that serves the HttpHandler bean; 0 picks a free one. By default there is no
 * listener.
 * @param address Address that the listener binds to. By default all.
 */
record UndertowProperties(
        @DefaultValue("false") @Nullable Boolean useGlobalSslContextParameters,
        @Nullable String sslContextParametersRef,
        @NestedConfigurationProperty @Nullable ContextProperties sslContextParameters,
        @DefaultValue("false") @Nullable Boolean optional,
        @Nullable Integer port,
        @Nullable String address) {}
