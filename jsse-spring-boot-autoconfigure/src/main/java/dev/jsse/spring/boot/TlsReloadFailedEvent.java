package dev.jsse.spring.boot;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import org.springframework.context.ApplicationEvent;

/**
 * Some of a context's files have changed but are invalid, so the last valid ones stay in use. Its source is the
 * {@link TlsContext}, and it is published on the thread that reloads.
 */
public final class TlsReloadFailedEvent extends ApplicationEvent {

    private static final long serialVersionUID = 1L;

    private final String contextName;
    private final TlsConfigurationException failure;

    public TlsReloadFailedEvent(TlsContext source, String contextName, TlsConfigurationException failure) {
        super(source);
        this.contextName = contextName;
        this.failure = failure;
    }

    /** As {@link TlsReloadedEvent#getContextName()}. */
    public String getContextName() {
        return contextName;
    }

    public TlsConfigurationException getFailure() {
        return failure;
    }
}
