package dev.jsse.spring.boot;

import dev.jsse.TlsContext;
import java.util.Optional;

/** The application's contexts, all loaded and checked at start-up. They close with the application. */
public interface TlsContexts {

    /**
     * The global context: {@code ssl.config}, or the bean named {@code sslContextParameters}.
     *
     * @return the context, or empty if the application has neither
     */
    Optional<TlsContext> global();

    /**
     * The context of this name under {@code ssl.contexts}.
     *
     * @param name the name, in which letter case, dashes and underscores make no difference
     * @return the context, or empty if none has that name
     */
    Optional<TlsContext> named(String name);

    /**
     * The context that a component uses.
     *
     * @param component the name under {@code ssl.component}, such as {@code netty}
     * @return the context, or empty if the component is off
     */
    Optional<TlsContext> ofComponent(String component);
}
