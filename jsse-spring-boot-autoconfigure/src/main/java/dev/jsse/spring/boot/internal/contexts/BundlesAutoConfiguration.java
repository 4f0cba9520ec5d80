package dev.jsse.spring.boot.internal.contexts;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.ssl.SslBundleRegistry;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.Ordered;

/** Stands in for Boot's registry of bundles, under its name. Any other registry stays, so this comes late. */
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@AutoConfiguration(before = SslAutoConfiguration.class)
final class BundlesAutoConfiguration {

    @Bean
    @Fallback
    @ConditionalOnMissingBean(
            value = {SslBundleRegistry.class, SslBundles.class},
            search = SearchStrategy.CURRENT)
    LazySslBundleRegistry sslBundleRegistry(ConfigurableListableBeanFactory beans) {
        return new LazySslBundleRegistry(beans);
    }
}
