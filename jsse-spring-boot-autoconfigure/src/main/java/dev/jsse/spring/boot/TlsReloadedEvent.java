package dev.jsse.spring.boot;

import dev.jsse.TlsContext;
import org.springframework.context.ApplicationEvent;

/**
 * A context has switched to new certificates. Its source is the {@link TlsContext}, and it is published on the thread
 * that reloads.
 */
public final class TlsReloadedEvent extends ApplicationEvent {

    private static final long serialVersionUID = 1L;

    private final String contextName;

    public TlsReloadedEvent(TlsContext source, String contextName) {
        super(source);
        this.contextName = contextName;
    }

    /** {@code global}, a name under {@code ssl.contexts}, {@code component:NAME} or {@code bean:NAME}. */
    public String getContextName() {
        return contextName;
    }
}
