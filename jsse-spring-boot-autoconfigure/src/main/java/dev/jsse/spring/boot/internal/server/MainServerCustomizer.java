package dev.jsse.spring.boot.internal.server;

import dev.jsse.TlsContext;
import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.List;
import java.util.stream.Stream;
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
        ServerKind kind = server.kind().orElse(null);
        TlsContext context =
                kind == null ? null : contexts.ofComponent(kind.key()).orElse(null);
        if (kind != null && context != null) {
            if (server.ssl() != null) {
                throw kind.setting()
                        .error(
                                "server.ssl.* and this component both configure the embedded server.",
                                "Remove server.ssl.*, or turn this component off.");
            }
            server.secure(context.server(), kind.setting());
        } else if (!server.secureByBundle(contexts, "server.ssl") && !Ssl.isEnabled(server.ssl())) {
            List<Setting> others = Stream.of(ServerKind.values())
                    .filter(other -> contexts.uses().containsKey(other.key()))
                    .map(ServerKind::setting)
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
