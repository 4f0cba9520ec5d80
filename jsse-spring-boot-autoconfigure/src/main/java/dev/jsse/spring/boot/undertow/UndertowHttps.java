package dev.jsse.spring.boot.undertow;

import io.undertow.Undertow;

/** Adds HTTPS listeners, with the {@code undertow} component's context, to servers that an application builds. */
public interface UndertowHttps {

    /**
     * Returns the same builder. Its socket options for TLS don't reach this listener, and its other listeners are
     * untouched.
     */
    Undertow.Builder addListener(Undertow.Builder builder, int port, String host);
}
