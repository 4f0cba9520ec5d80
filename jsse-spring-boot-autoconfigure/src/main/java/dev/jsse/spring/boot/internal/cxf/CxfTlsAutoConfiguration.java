package dev.jsse.spring.boot.internal.cxf;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.ComponentConfiguration;
import dev.jsse.spring.boot.internal.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.ContextRegistry;
import dev.jsse.spring.boot.internal.EarlyStart;
import dev.jsse.spring.boot.internal.HttpsSystemProperties;
import dev.jsse.spring.boot.internal.properties.Component;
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
@ConditionalOnTlsComponent(Component.CXF)
@Import(EarlyStart.class)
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
