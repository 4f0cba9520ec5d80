package dev.jsse.spring.boot.internal.irc;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.ComponentConfiguration;
import dev.jsse.spring.boot.internal.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.ContextRegistry;
import dev.jsse.spring.boot.internal.OwnBeans;
import dev.jsse.spring.boot.internal.properties.Component;
import java.util.List;
import javax.net.ssl.SSLSocketFactory;
import org.kitteh.irc.client.library.Client;
import org.kitteh.irc.client.library.feature.network.NetworkHandler;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;

/** Kitteh's network hook, and a socket factory for the IRC libraries that take one. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent(Component.IRC)
final class IrcTlsAutoConfiguration extends ComponentConfiguration {

    private static final String SOCKET_FACTORY = "ircSocketFactory";

    IrcTlsAutoConfiguration(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        super(Component.IRC, contexts);
        OwnBeans.warn(Component.IRC, beans, SOCKET_FACTORY);
    }

    @Bean(SOCKET_FACTORY)
    @ConditionalOnMissingBean(name = SOCKET_FACTORY)
    SSLSocketFactory ircSocketFactory() {
        return client().sslContext().getSocketFactory();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(NetworkHandler.class)
    @ConditionalOnTlsComponent(Component.IRC)
    static final class Kitteh extends ComponentConfiguration {

        Kitteh(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
            super(Component.IRC, contexts);
            OwnBeans.warn(Component.IRC, beans, List.of(NetworkHandler.class, Client.Builder.class));
        }

        @Bean
        @ConditionalOnMissingBean
        NetworkHandler jsseKittehNetworkHandler() {
            return new KittehNetwork(client());
        }

        @Bean
        @Scope("prototype")
        @ConditionalOnMissingBean
        Client.Builder jsseKittehClientBuilder(NetworkHandler network) {
            return Client.builder().management().networkHandler(network).then();
        }
    }
}
