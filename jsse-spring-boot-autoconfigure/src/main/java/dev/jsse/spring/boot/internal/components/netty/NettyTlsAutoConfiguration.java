package dev.jsse.spring.boot.internal.components.netty;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.SslContext;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Contexts for the Netty servers and clients that an application builds. They share a type, so they go by name. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("netty")
final class NettyTlsAutoConfiguration extends ComponentConfiguration {

    NettyTlsAutoConfiguration(ContextRegistry contexts) {
        super(Component.NETTY, contexts);
    }

    @Bean
    @ConditionalOnMissingBean(name = "nettyServerSslContext")
    @ConditionalOnTlsComponent(value = "netty", server = true)
    @Nullable
    SslContext nettyServerSslContext() {
        return ifServer(side -> NettyContexts.server(side, false));
    }

    @Bean
    @ConditionalOnMissingBean(name = "nettyClientSslContext")
    SslContext nettyClientSslContext() {
        return NettyContexts.client(client(), false);
    }
}
