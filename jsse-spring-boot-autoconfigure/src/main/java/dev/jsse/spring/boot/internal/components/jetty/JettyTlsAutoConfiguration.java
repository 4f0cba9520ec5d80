package dev.jsse.spring.boot.internal.components.jetty;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** Factories for the Jetty servers and clients that an application builds. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("jetty")
final class JettyTlsAutoConfiguration {

    private final TlsComponent tls;

    JettyTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("jetty", beans);
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnTlsComponent(value = "jetty", server = true)
    SslContextFactory.@Nullable Server jettyServerSslContextFactory() {
        return tls.ifServer(side -> JettyFactories.server(new SslContextFactory.Server(), side));
    }

    /** One for each client, because a client that stops takes its factory with it. */
    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    SslContextFactory.Client jettyClientSslContextFactory() {
        return JettyFactories.client(tls.client());
    }
}
