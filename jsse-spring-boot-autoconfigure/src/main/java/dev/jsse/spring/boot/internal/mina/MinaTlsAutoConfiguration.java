package dev.jsse.spring.boot.internal.mina;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.ComponentConfiguration;
import dev.jsse.spring.boot.internal.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.ContextRegistry;
import dev.jsse.spring.boot.internal.OwnBeans;
import dev.jsse.spring.boot.internal.properties.Component;
import org.apache.mina.filter.ssl.SslFilter;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Filters for MINA's acceptors and connectors. They share a type, so they go by name. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent(Component.MINA)
final class MinaTlsAutoConfiguration extends ComponentConfiguration {

    private static final String SERVER = "minaServerSslFilter";
    private static final String CLIENT = "minaClientSslFilter";

    MinaTlsAutoConfiguration(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        super(Component.MINA, contexts);
        OwnBeans.warn(Component.MINA, beans, SERVER);
        OwnBeans.warn(Component.MINA, beans, CLIENT);
    }

    @Bean(SERVER)
    @ConditionalOnMissingBean(name = SERVER)
    @ConditionalOnTlsComponent(value = Component.MINA, server = true)
    @Nullable
    SslFilter minaServerSslFilter() {
        return ifServer(side -> new SideFilter(side, true));
    }

    @Bean(CLIENT)
    @ConditionalOnMissingBean(name = CLIENT)
    SslFilter minaClientSslFilter() {
        return new SideFilter(client(), false);
    }
}
