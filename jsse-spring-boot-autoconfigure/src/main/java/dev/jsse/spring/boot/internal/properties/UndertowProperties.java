package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The properties of Undertow's listener, for editors.
 *
 * @param port Port of an HTTPS listener that serves the HttpHandler bean; 0 picks a free one. By default there is no
 * listener.
 * @param address Address that the listener binds to. By default all.
 */
@ConfigurationProperties("ssl.component.undertow")
record UndertowProperties(@Nullable Integer port, @Nullable String address) {}
