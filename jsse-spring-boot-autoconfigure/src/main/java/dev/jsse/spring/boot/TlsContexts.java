package dev.jsse.spring.boot;

import dev.jsse.TlsContext;
import java.util.Optional;

/** The application's contexts, all loaded and checked at start-up. They close with the application. */
public interface TlsContexts {

    /** The global context: {@code ssl.config}, or the bean named {@code sslContextParameters}. */
    Optional<TlsContext> global();

    /** The context of this name under {@code ssl.contexts}. */
    Optional<TlsContext> named(String name);

    /** The context of a component, such as {@code netty}, if its flag or a local context turns it on. */
    Optional<TlsContext> ofComponent(String component);
}
