package dev.jsse.spring.boot.undertow;

import io.undertow.Undertow;

/** Adds HTTPS listeners, with the {@code undertow} component's context, to servers that an application builds. */
public interface UndertowHttps {

    /**
     * Adds one HTTPS listener. The builder's socket options for TLS don't reach it, and its other listeners are
     * untouched. With OCSP on, a builder that has no executor for delegated tasks gets one for all listeners.
     *
     * @param port the port to listen on, or 0 for a free one
     * @param host the address to bind to
     * @return the same builder
     */
    Undertow.Builder addListener(Undertow.Builder builder, int port, String host);
}
