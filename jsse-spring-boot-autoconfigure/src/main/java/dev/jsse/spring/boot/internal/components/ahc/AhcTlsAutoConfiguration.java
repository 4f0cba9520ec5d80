package dev.jsse.spring.boot.internal.components.ahc;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import java.util.List;
import org.asynchttpclient.DefaultAsyncHttpClientConfig;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** AsyncHttpClient's configuration, ready for the application's own settings. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("ahc")
final class AhcTlsAutoConfiguration {

    private final TlsComponent tls;

    AhcTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("ahc", beans);
        tls.warnOfOwnBeans(List.of(DefaultAsyncHttpClientConfig.Builder.class));
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    DefaultAsyncHttpClientConfig.Builder jsseAhcConfigBuilder() {
        DefaultAsyncHttpClientConfig.Builder builder = new DefaultAsyncHttpClientConfig.Builder() {
            @Override
            public DefaultAsyncHttpClientConfig build() {
                DefaultAsyncHttpClientConfig config = super.build();
                if (!(config.getSslEngineFactory() instanceof AhcEngines)) {
                    tls.warnNotReached("a client with an SslEngineFactory of its own");
                }
                return config;
            }
        };
        return builder.setSslEngineFactory(new AhcEngines(tls));
    }
}
