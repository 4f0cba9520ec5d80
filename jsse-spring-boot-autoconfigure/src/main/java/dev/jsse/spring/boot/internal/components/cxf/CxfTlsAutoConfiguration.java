package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import dev.jsse.spring.boot.internal.components.common.HttpsSystemProperties;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.List;
import org.apache.cxf.Bus;
import org.apache.cxf.bus.spring.SpringBus;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Secures the HTTP conduits of every {@code Bus} bean, and defines one if there is none. */
@AutoConfiguration(
        after = TlsAutoConfiguration.class,
        afterName = "org.apache.cxf.spring.boot.autoconfigure.CxfAutoConfiguration")
@ConditionalOnTlsComponent("cxf")
@Import(JvmWideBeansFirst.class)
final class CxfTlsAutoConfiguration extends ComponentConfiguration {

    CxfTlsAutoConfiguration(ContextRegistry contexts) {
        super(Component.CXF, contexts);
        HttpsSystemProperties.check(Component.CXF, client());
    }

    @Bean(name = Bus.DEFAULT_BUS_ID, destroyMethod = "shutdown")
    @ConditionalOnMissingBean(Bus.class)
    SpringBus cxf() {
        return new SpringBus();
    }

    @Bean
    SecuredBuses jsseCxfBuses(List<Bus> buses) {
        return new SecuredBuses(buses, client());
    }
}
