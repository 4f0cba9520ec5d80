package dev.jsse.contract;

import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;

/** A library's customizer of the management port. */
@ManagementContextConfiguration(value = ManagementContextType.CHILD, proxyBeanMethods = false)
@ConditionalOnProperty(ManagementClientAuthCustomizer.KEY)
class ManagementClientAuthCustomizer {

    static final String KEY = "test.demand-on-management-port";

    @Bean
    CustomizerFixture.Customizer demand() {
        return new CustomizerFixture.Customizer(
                0, Customizers.of(ServerVariant.all().get(0))::demandCertificates);
    }
}
