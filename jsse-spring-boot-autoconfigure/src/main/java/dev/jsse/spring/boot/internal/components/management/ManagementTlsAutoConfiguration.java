package dev.jsse.spring.boot.internal.components.management;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.core.env.Environment;

/** Checks that the {@code management} component has a port of its own to secure. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("management")
final class ManagementTlsAutoConfiguration {

    ManagementTlsAutoConfiguration(ConfigurableListableBeanFactory beans, Environment environment) {
        if (ManagementPortType.get(environment) == ManagementPortType.SAME) {
            throw TlsComponent.of("management", beans)
                    .error(
                            "Actuator shares the main server's port, so it can't have a context of its own.",
                            "Set management.server.port, or turn this component off.");
        }
    }
}
