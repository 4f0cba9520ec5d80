package dev.jsse.spring.boot.internal.server;

import dev.jsse.internal.Setting;
import dev.jsse.internal.context.LiveContext;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;

/** Secures the embedded server if its component is on. Having no order, it runs after Boot's own customizers. */
final class MainServerCustomizer implements WebServerFactoryCustomizer<ConfigurableWebServerFactory> {

    private static final Log LOG = LogFactory.getLog(MainServerCustomizer.class);

    private final ContextRegistry contexts;

    MainServerCustomizer(ContextRegistry contexts) {
        this.contexts = contexts;
    }

    @Override
    public void customize(ConfigurableWebServerFactory factory) {
        EmbeddedServer server = new EmbeddedServer(factory);
        Component kind = server.kind().orElse(null);
        LiveContext context = kind == null ? null : contexts.of(kind).orElse(null);
        if (kind != null && context != null) {
            if (server.ssl() != null) {
                throw kind.setting()
                        .error(
                                "server.ssl.* and this component both configure the embedded server.",
                                "Remove server.ssl.*, or turn this component off.");
            }
            server.secure(context.server(), kind.setting());
        } else if (!server.secureByBundle(contexts, "server.ssl") && !Ssl.isEnabled(server.ssl())) {
            List<Setting> others = EmbeddedServer.KINDS.stream()
                    .filter(other -> contexts.uses().containsKey(other.key()))
                    .map(Component::setting)
                    .toList();
            if (!others.isEmpty()) {
                LOG.warn("The embedded server stays in plain text: it is "
                        + (kind == null ? factory.getClass().getName() : kind.key()) + ", and TLS is on only for "
                        + others + "."
                        + (kind == null
                                ? ""
                                : " To secure it, set " + kind.setting().child("useGlobalSslContextParameters") + "."));
            }
        }
    }
}
