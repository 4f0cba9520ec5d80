package dev.jsse.spring.boot.internal.server;

import dev.jsse.TlsContext;
import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** The management port's server lives in a child context, which does not see the main server's customizers. */
@ManagementContextConfiguration(value = ManagementContextType.CHILD, proxyBeanMethods = false)
final class ManagementServerConfiguration {

    private static final String OWN_KEYS = "management.server.ssl";

    @Bean
    WebServerFactoryCustomizer<ConfigurableWebServerFactory> jsseManagementServerCustomizer(
            ObjectProvider<ContextRegistry> contexts, Environment environment) {
        return factory -> contexts.ifAvailable(registry -> secure(
                new EmbeddedServer(factory),
                registry,
                Binder.get(environment).bind(OWN_KEYS, Ssl.class).isBound()));
    }

    private static void secure(EmbeddedServer server, ContextRegistry contexts, boolean hasOwnKeys) {
        Setting setting = Setting.property("ssl.component.management");
        Optional<TlsContext> own = contexts.ofComponent("management");
        if (own.isPresent() && hasOwnKeys) {
            throw setting.error(
                    OWN_KEYS + ".* and this component both configure the management port.", "Remove one of them.");
        }
        Optional<TlsContext> context = hasOwnKeys
                ? own
                : own.or(() -> server.kind().map(ServerKind::key).flatMap(contexts::ofComponent));
        if (context.isPresent()) {
            server.secure(context.get().server(), setting);
        } else {
            server.secureByBundle(contexts, hasOwnKeys ? OWN_KEYS : "server.ssl");
        }
    }
}
