package dev.jsse.spring.boot.internal.components.rsocket;

import io.rsocket.transport.netty.server.TcpServerTransport;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.rsocket.server.RSocketServerFactory;
import org.springframework.context.annotation.Bean;

/** Lets a server bundle of ours do all that the flag does. */
@AutoConfiguration(after = RSocketTlsAutoConfiguration.class)
@ConditionalOnClass({TcpServerTransport.class, RSocketServerFactory.class})
@ConditionalOnProperty("spring.rsocket.server.ssl.bundle")
final class RSocketBundleAutoConfiguration {

    @Bean
    static BundledServer jsseRSocketBundledServer() {
        return new BundledServer();
    }
}
