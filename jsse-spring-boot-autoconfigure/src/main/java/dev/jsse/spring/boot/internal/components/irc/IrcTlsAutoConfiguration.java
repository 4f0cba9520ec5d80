package dev.jsse.spring.boot.internal.components.irc;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import dev.jsse.spring.boot.internal.components.reflect.BuilderProxy;
import javax.net.ssl.SSLSocketFactory;
import org.kitteh.irc.client.library.Client;
import org.kitteh.irc.client.library.feature.network.NetworkHandler;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;

/** Kitteh's network hook, and a socket factory for the IRC libraries that take one. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("irc")
final class IrcTlsAutoConfiguration {

    private static final String SOCKET_FACTORY = "ircSocketFactory";

    @Bean
    static BeanPostProcessor jsseOwnIrcSockets(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guardNamed("irc", beans, SOCKET_FACTORY, SSLSocketFactory.class);
    }

    @Bean(SOCKET_FACTORY)
    @ConditionalOnMissingBean(name = SOCKET_FACTORY)
    SSLSocketFactory ircSocketFactory(ConfigurableListableBeanFactory beans) {
        return TlsComponent.of("irc", beans).client().sslContext().getSocketFactory();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(NetworkHandler.class)
    @ConditionalOnTlsComponent("irc")
    static final class Kitteh {

        @Bean
        static BeanPostProcessor jsseOwnKittehBeans(ConfigurableListableBeanFactory beans) {
            return OwnBeans.guard("irc", beans, NetworkHandler.class, Client.Builder.class);
        }

        @Bean
        @ConditionalOnMissingBean
        NetworkHandler jsseKittehNetworkHandler(ConfigurableListableBeanFactory beans) {
            return new KittehNetwork(TlsComponent.of("irc", beans));
        }

        @Bean
        @Scope("prototype")
        @ConditionalOnMissingBean
        Client.Builder jsseKittehClientBuilder(NetworkHandler network, ConfigurableListableBeanFactory beans) {
            Exemptions exemptions = Exemptions.of("irc", beans);
            Client.Builder builder =
                    Client.builder().management().networkHandler(network).then();
            return BuilderProxy.of(Client.Builder.class, builder, call -> {
                if (call.method().equals("networkHandler")
                        && !network.equals(call.argument())
                        && !exemptions.isExcepted(call.argument())) {
                    throw exemptions.refusal("a client's own NetworkHandler", "Leave the builder's as it is.");
                }
            });
        }
    }
}
