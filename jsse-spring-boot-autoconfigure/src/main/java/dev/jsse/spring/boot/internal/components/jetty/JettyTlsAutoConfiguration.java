package dev.jsse.spring.boot.internal.components.jetty;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** Factories for the Jetty servers and clients that an application builds. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("jetty")
final class JettyTlsAutoConfiguration extends ComponentConfiguration {

    JettyTlsAutoConfiguration(ContextRegistry contexts) {
        super(Component.JETTY, contexts);
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnTlsComponent(value = "jetty", server = true)
    SslContextFactory.@Nullable Server jettyServerSslContextFactory() {
        return ifServer(side -> JettyFactories.server(new SslContextFactory.Server(), side));
    }

    /** One for each client, because a client that stops takes its factory with it. */
    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    SslContextFactory.Client jettyClientSslContextFactory() {
        return JettyFactories.client(client());
    }
}
