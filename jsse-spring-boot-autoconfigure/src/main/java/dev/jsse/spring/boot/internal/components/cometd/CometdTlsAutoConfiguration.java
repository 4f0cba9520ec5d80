package dev.jsse.spring.boot.internal.components.cometd;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import dev.jsse.spring.boot.internal.components.jetty.JettyFactories;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.HashMap;
import java.util.List;
import org.cometd.client.http.jetty.JettyHttpClientTransport;
import org.eclipse.jetty.client.HttpClient;
import org.jspecify.annotations.Nullable;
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

    private final TlsComponent tls;

    CometdTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("cometd", beans);
    }

    @Bean
    static BeanPostProcessor jsseOwnCometdBeans(ConfigurableListableBeanFactory beans) {
        Exemptions exemptions = Exemptions.of("cometd", beans);
        return OwnBeans.guard(
                exemptions,
                List.of(HttpClient.class, JettyHttpClientTransport.class),
                (bean, name) -> bean instanceof HttpClient
                        ? !name.equals(HTTP_CLIENT) || hasContext(bean, exemptions)
                        : hasContext(PrivateAccess.of(bean).invoke("getHttpClient"), exemptions),
                "Use the component's cometdHttpClient.");
    }

    private static boolean hasContext(@Nullable Object client, Exemptions exemptions) {
        return exemptions.isExcepted(client)
                || (client instanceof HttpClient http
                        && http.getSslContextFactory() != null
                        && exemptions.isOurs(http.getSslContextFactory().getSslContext()));
    }

    /** Only for those who ask by name, so that it does not compete with a Jetty client of the application's. */
    @Bean(name = HTTP_CLIENT, initMethod = "start", destroyMethod = "stop", defaultCandidate = false)
    @ConditionalOnMissingBean(name = HTTP_CLIENT)
    HttpClient cometdHttpClient() {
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
