package dev.jsse.spring.boot;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import org.springframework.context.ApplicationEvent;

/**
 * A context's files have changed but are unfit, so it keeps the last good certificates. Its source is the {@link
 * TlsContext}.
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
