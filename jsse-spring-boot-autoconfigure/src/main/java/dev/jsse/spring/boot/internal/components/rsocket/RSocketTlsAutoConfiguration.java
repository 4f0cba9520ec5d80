package dev.jsse.spring.boot.internal.components.rsocket;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.rsocket.server.RSocketServerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.messaging.rsocket.RSocketRequester;

/** Secures the server on {@code spring.rsocket.server.port}, and each {@code RSocketRequester.Builder} bean. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnClass({RSocketRequester.class, RSocketServerFactory.class})
@ConditionalOnTlsComponent("rsocket")
final class RSocketTlsAutoConfiguration {

    RSocketTlsAutoConfiguration(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("rsocket", application.getBeanFactory());
        BootProperties boot = new BootProperties(application.getEnvironment());
        boot.refuse(tls, "spring.rsocket.server.ssl", RSocketServers.SUBJECT);
        if (!boot.value("spring.rsocket.server.port").isEmpty()) {
            // A context with no identity stops here.
            tls.server();
        }
    }

    @Bean
    static BeanPostProcessor jsseRSocketServers(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("rsocket", application.getBeanFactory());
        return tls.guard(new RSocketServers(tls, application));
    }

    @Bean
    static BeanPostProcessor jsseRSocketRequesters(ConfigurableListableBeanFactory beans) {
        TlsComponent tls = TlsComponent.of("rsocket", beans);
        return tls.guard(new Requesters(tls, beans));
    }
}
