package dev.jsse.spring.boot.internal.components.cometd;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import dev.jsse.spring.boot.internal.components.jetty.JettyFactories;
import java.util.HashMap;
import org.cometd.client.http.jetty.JettyHttpClientTransport;
import org.eclipse.jetty.client.HttpClient;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** Bayeux transports over one Jetty client, which starts and stops with the application. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("cometd")
final class CometdTlsAutoConfiguration {

    private static final String HTTP_CLIENT = "cometdHttpClient";

    @Bean
    static BeanPostProcessor jsseOwnCometdBeans(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guardNamed("cometd", beans, HTTP_CLIENT, HttpClient.class);
    }

    @Bean
    static BeanPostProcessor jsseOwnCometdTransports(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guard("cometd", beans, JettyHttpClientTransport.class);
    }

    /** Only for those who ask by name, so that it does not compete with a Jetty client of the application's. */
    @Bean(name = HTTP_CLIENT, initMethod = "start", destroyMethod = "stop", defaultCandidate = false)
    @ConditionalOnMissingBean(name = HTTP_CLIENT)
    HttpClient cometdHttpClient(ConfigurableListableBeanFactory beans) {
        TlsComponent tls = TlsComponent.of("cometd", beans);
        HttpClient http = new HttpClient();
        http.setSslContextFactory(JettyFactories.client(tls.client()));
        http.getRequestListeners().addQueuedListener(new ChangedFactoryCheck(tls, http));
        return http;
    }

    /** A transport holds the state of one Bayeux client. */
    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    JettyHttpClientTransport jsseCometdTransport(@Qualifier(HTTP_CLIENT) HttpClient http) {
        return new JettyHttpClientTransport(new HashMap<>(), http);
    }
}
