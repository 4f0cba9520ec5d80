package dev.jsse.spring.boot.internal.components.ahc;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import org.asynchttpclient.DefaultAsyncHttpClientConfig;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** AsyncHttpClient's configuration, ready for the application's own settings. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("ahc")
final class AhcTlsAutoConfiguration {

    @Bean
    static BeanPostProcessor jsseOwnAhcBuilders(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guard("ahc", beans, DefaultAsyncHttpClientConfig.Builder.class);
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    DefaultAsyncHttpClientConfig.Builder jsseAhcConfigBuilder(ConfigurableListableBeanFactory beans) {
        Exemptions exemptions = Exemptions.of("ahc", beans);
        DefaultAsyncHttpClientConfig.Builder builder = new DefaultAsyncHttpClientConfig.Builder() {
            @Override
            public DefaultAsyncHttpClientConfig build() {
                DefaultAsyncHttpClientConfig config = super.build();
                if (!(config.getSslEngineFactory() instanceof AhcEngines)
                        && !exemptions.isExcepted(config.getSslEngineFactory())) {
                    throw exemptions.refusal("a client's own SslEngineFactory", "Do not call setSslEngineFactory.");
                }
                return config;
            }
        };
        return builder.setSslEngineFactory(new AhcEngines(exemptions.tls()));
    }
}
