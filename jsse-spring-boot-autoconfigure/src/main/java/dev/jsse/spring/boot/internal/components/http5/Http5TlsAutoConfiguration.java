package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ApplicationBeans;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.List;
import org.apache.hc.client5.http.impl.async.HttpAsyncClientBuilder;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManagerBuilder;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** Apache HttpClient 5: both builders, and the strategy for a pool that the application makes. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("http5")
final class Http5TlsAutoConfiguration extends ComponentConfiguration {

    Http5TlsAutoConfiguration(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        super(Component.HTTP5, contexts);
        ApplicationBeans.warn(
                Component.HTTP5,
                beans,
                List.of(DefaultClientTlsStrategy.class, HttpClientBuilder.class, HttpAsyncClientBuilder.class));
    }

    @Bean
    @ConditionalOnMissingBean
    DefaultClientTlsStrategy jsseHttp5TlsStrategy() {
        return Http5Strategies.of(client());
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpClientBuilder jsseHttp5ClientBuilder(DefaultClientTlsStrategy tls) {
        return HttpClientBuilder.create()
                .setUserTokenHandler(new SharedConnections(Component.HTTP5))
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setTlsSocketStrategy(tls)
                        .build());
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpAsyncClientBuilder jsseHttp5AsyncClientBuilder(DefaultClientTlsStrategy tls) {
        return HttpAsyncClientBuilder.create()
                .setUserTokenHandler(new SharedConnections(Component.HTTP5))
                .setConnectionManager(PoolingAsyncClientConnectionManagerBuilder.create()
                        .setTlsStrategy(tls)
                        .build());
    }
}
