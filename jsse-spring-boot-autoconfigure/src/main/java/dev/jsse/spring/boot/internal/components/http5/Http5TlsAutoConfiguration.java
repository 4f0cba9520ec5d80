package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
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
final class Http5TlsAutoConfiguration {

    private final TlsComponent tls;

    Http5TlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("http5", beans);
        tls.warnOfOwnBeans(
                List.of(DefaultClientTlsStrategy.class, HttpClientBuilder.class, HttpAsyncClientBuilder.class));
    }

    @Bean
    @ConditionalOnMissingBean
    DefaultClientTlsStrategy jsseHttp5TlsStrategy() {
        return new SideStrategy(tls, tls.client());
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpClientBuilder jsseHttp5ClientBuilder(DefaultClientTlsStrategy strategy) {
        HttpClientBuilder builder = HttpClientBuilder.create();
        Http5Strategies.forClassicClient(tls).accept(builder);
        return builder.setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                .setTlsSocketStrategy(strategy)
                .build());
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpAsyncClientBuilder jsseHttp5AsyncClientBuilder(DefaultClientTlsStrategy strategy) {
        HttpAsyncClientBuilder builder = HttpAsyncClientBuilder.create();
        Http5Strategies.forAsyncClient(tls).accept(builder);
        return builder.setConnectionManager(PoolingAsyncClientConnectionManagerBuilder.create()
                .setTlsStrategy(strategy)
                .build());
    }
}
