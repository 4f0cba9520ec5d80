package dev.jsse.spring.boot.internal.components.mina;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ApplicationBeans;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import org.apache.mina.filter.ssl.SslFilter;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Filters for MINA's acceptors and connectors. They share a type, so they go by name. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("mina")
final class MinaTlsAutoConfiguration extends ComponentConfiguration {

    private static final String SERVER = "minaServerSslFilter";
    private static final String CLIENT = "minaClientSslFilter";

    MinaTlsAutoConfiguration(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        super(Component.MINA, contexts);
        ApplicationBeans.warn(Component.MINA, beans, SERVER);
        ApplicationBeans.warn(Component.MINA, beans, CLIENT);
    }

    @Bean(SERVER)
    @ConditionalOnMissingBean(name = SERVER)
    @ConditionalOnTlsComponent(value = "mina", server = true)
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
