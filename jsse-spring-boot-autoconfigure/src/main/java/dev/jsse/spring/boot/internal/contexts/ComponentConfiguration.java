package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.TlsSide;
import dev.jsse.internal.context.LiveContext;
import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.binding.Component;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The base of each component's auto-configuration, which must carry {@link ConditionalOnTlsComponent}. */
public abstract class ComponentConfiguration {

    private final Component component;
    private final LiveContext context;

    protected ComponentConfiguration(Component component, ContextRegistry contexts) {
        this.component = component;
        this.context = contexts.of(component)
                .orElseThrow(() -> component
                        .setting()
                        .error(
                                "The application was built ahead of time with this component on, and now it is off.",
                                "Turn it on, or build the application without it."));
    }

    final Component component() {
        return component;
    }

    protected final TlsSide client() {
        return context.client();
    }

    /** Fails for a context with no identity. */
    protected final TlsSide server() {
        return context.server();
    }

    /** For a server-side bean: null, and so no bean, where the condition couldn't know that there is no identity. */
    protected final <T> @Nullable T ifServer(Function<TlsSide, T> bean) {
        return context.hasIdentity() ? bean.apply(context.server()) : null;
    }
}
