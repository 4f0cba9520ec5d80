package dev.jsse.spring.boot.internal.jetty;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.ComponentConfiguration;
import dev.jsse.spring.boot.internal.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.ContextRegistry;
import dev.jsse.spring.boot.internal.properties.Component;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** Factories for the Jetty servers and clients that an application builds. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent(Component.JETTY)
final class JettyTlsAutoConfiguration extends ComponentConfiguration {

    JettyTlsAutoConfiguration(ContextRegistry contexts) {
        super(Component.JETTY, contexts);
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnTlsComponent(value = Component.JETTY, server = true)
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
