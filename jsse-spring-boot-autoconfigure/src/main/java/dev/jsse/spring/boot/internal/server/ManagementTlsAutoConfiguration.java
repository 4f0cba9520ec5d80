package dev.jsse.spring.boot.internal.server;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.ComponentConfiguration;
import dev.jsse.spring.boot.internal.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.ContextRegistry;
import dev.jsse.spring.boot.internal.properties.Component;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.core.env.Environment;

/** Checks that the {@code management} component has a port of its own to secure. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent(Component.MANAGEMENT)
final class ManagementTlsAutoConfiguration extends ComponentConfiguration {

    ManagementTlsAutoConfiguration(ContextRegistry contexts, Environment environment) {
        super(Component.MANAGEMENT, contexts);
        if (ManagementPortType.get(environment) == ManagementPortType.SAME) {
            throw Component.MANAGEMENT
                    .setting()
                    .error(
                            "Actuator shares the main server's port, so it can't have a context of its own.",
                            "Set management.server.port, or turn this component off.");
        }
    }
}
