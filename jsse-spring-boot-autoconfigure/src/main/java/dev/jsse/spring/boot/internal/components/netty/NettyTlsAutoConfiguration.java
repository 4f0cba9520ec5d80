package dev.jsse.spring.boot.internal.components.netty;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.SslContext;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/** Contexts for the Netty servers and clients that an application builds. They share a type, so they go by name. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("netty")
final class NettyTlsAutoConfiguration {

    private final TlsComponent tls;

    NettyTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("netty", beans);
    }

    @Bean
    @ConditionalOnMissingBean(name = "nettyServerSslContext")
    @ConditionalOnTlsComponent(value = "netty", server = true)
    @Nullable
    SslContext nettyServerSslContext() {
        return tls.ifServer(side -> NettyContexts.server(side, false));
    }

    /** Lazy, so that a fault of the client side does not stop an application that only serves. */
    @Bean
    @Lazy
    @ConditionalOnMissingBean(name = "nettyClientSslContext")
    SslContext nettyClientSslContext() {
        return NettyContexts.client(tls.client(), false);
    }
}
