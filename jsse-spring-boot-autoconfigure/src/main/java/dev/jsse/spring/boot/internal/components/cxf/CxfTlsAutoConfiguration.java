package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.jsse.HttpsSystemProperties;
import java.util.Map;
import org.apache.cxf.Bus;
import org.apache.cxf.bus.spring.SpringBus;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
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
final class CxfTlsAutoConfiguration {

    private final TlsComponent tls;

    CxfTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("cxf", beans);
        HttpsSystemProperties.check(tls);
    }

    @Bean(name = Bus.DEFAULT_BUS_ID, destroyMethod = "shutdown")
    @ConditionalOnMissingBean(Bus.class)
    SpringBus cxf() {
        return new SpringBus();
    }

    @Bean
    SecuredBuses jsseCxfBuses(Map<String, Bus> buses, ConfigurableListableBeanFactory beans) {
        return new SecuredBuses(buses, new Exemptions(tls, beans));
    }
}
