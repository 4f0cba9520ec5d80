package dev.jsse.spring.boot.internal.components.mina;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import org.apache.mina.filter.ssl.SslFilter;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/** Filters for MINA's acceptors and connectors. They share a type, so they go by name. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("mina")
final class MinaTlsAutoConfiguration {

    private static final String SERVER = "minaServerSslFilter";
    private static final String CLIENT = "minaClientSslFilter";

    private final TlsComponent component;

    MinaTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.component = TlsComponent.of("mina", beans);
        component.warnOfOwnBean(SERVER);
    }

    @Bean
    static BeanPostProcessor jsseOwnMinaFilter(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guardNamed("mina", beans, CLIENT, SslFilter.class);
    }

    @Bean(SERVER)
    @ConditionalOnMissingBean(name = SERVER)
    @ConditionalOnTlsComponent(value = "mina", server = true)
    @Nullable
    SslFilter minaServerSslFilter() {
        return component.ifServer(side -> new SideFilter(component, side, true));
    }

    /** Lazy, so that a fault of the client side does not stop an application that only serves. */
    @Bean(CLIENT)
    @Lazy
    @ConditionalOnMissingBean(name = CLIENT)
    SslFilter minaClientSslFilter() {
        return new SideFilter(component, component.client(), false);
    }
}
