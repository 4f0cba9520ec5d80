package dev.jsse.spring.boot.internal.components.okhttp;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import okhttp3.OkHttpClient;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.context.annotation.Scope;

/** Offers a client and a builder, which Boot does not, and secures the application's own. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("okhttp")
final class OkHttpTlsAutoConfiguration {

    @Bean
    static BeanPostProcessor jsseOkHttpGuard(ConfigurableListableBeanFactory beans, OkHttpClients adapter) {
        return TlsComponent.of("okhttp", beans).guard(adapter);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static OkHttpClients jsseOkHttpClients(ConfigurableListableBeanFactory beans) {
        return new OkHttpClients(TlsComponent.of("okhttp", beans));
    }

    @Bean
    @Scope(BeanDefinition.SCOPE_PROTOTYPE)
    @ConditionalOnMissingBean
    OkHttpClient.Builder jsseOkHttpClientBuilder(OkHttpClients clients) {
        return clients.secure(new OkHttpClient.Builder());
    }

    @Bean
    @ConditionalOnMissingBean
    OkHttpClient jsseOkHttpClient(OkHttpClient.Builder builder) {
        return builder.build();
    }
}
