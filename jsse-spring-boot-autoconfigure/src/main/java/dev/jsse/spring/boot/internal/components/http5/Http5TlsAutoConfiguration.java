package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.client5.http.impl.ChainElement;
import org.apache.hc.client5.http.impl.async.CloseableHttpAsyncClient;
import org.apache.hc.client5.http.impl.async.HttpAsyncClientBuilder;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManagerBuilder;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.springframework.beans.factory.config.BeanPostProcessor;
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
    private final Exemptions exemptions;

    Http5TlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("http5", beans);
        this.exemptions = new Exemptions(tls, beans);
    }

    @Bean
    static BeanPostProcessor jsseOwnHttp5Beans(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guard(
                "http5",
                beans,
                OwnBeans.USE_OURS,
                bean -> Http5Pools.secure(bean, Exemptions.of("http5", beans)),
                DefaultClientTlsStrategy.class,
                HttpClientBuilder.class,
                HttpAsyncClientBuilder.class);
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
        HttpClientBuilder builder = new HttpClientBuilder() {
            @Override
            public CloseableHttpClient build() {
                if (!Http5Pools.secure(this, exemptions)) {
                    addExecInterceptorBefore(ChainElement.CONNECT.name(), "jsse", (request, scope, chain) -> {
                        refuseHttps(scope.route);
                        return chain.proceed(request, scope);
                    });
                }
                return super.build();
            }
        };
        Http5Strategies.forClassicClient().accept(builder);
        return builder.setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                .setTlsSocketStrategy(strategy)
                .build());
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpAsyncClientBuilder jsseHttp5AsyncClientBuilder(DefaultClientTlsStrategy strategy) {
        HttpAsyncClientBuilder builder = new HttpAsyncClientBuilder() {
            @Override
            public CloseableHttpAsyncClient build() {
                if (!Http5Pools.secure(this, exemptions)) {
                    addExecInterceptorBefore(
                            ChainElement.CONNECT.name(), "jsse", (request, body, scope, chain, callback) -> {
                                refuseHttps(scope.route);
                                chain.proceed(request, body, scope, callback);
                            });
                }
                return super.build();
            }
        };
        Http5Strategies.forAsyncClient().accept(builder);
        return builder.setConnectionManager(PoolingAsyncClientConnectionManagerBuilder.create()
                .setTlsStrategy(strategy)
                .build());
    }

    /** A checked exception, which the async client passes to its caller also after a redirect. */
    private void refuseHttps(HttpRoute route) throws SSLException {
        if ("https".equalsIgnoreCase(route.getTargetHost().getSchemeName())) {
            TlsConfigurationException refusal = exemptions.refusal(
                    "the application's own connection manager", "Give it the injected DefaultClientTlsStrategy.");
            throw new SSLException(refusal.getMessage(), refusal);
        }
    }
}
