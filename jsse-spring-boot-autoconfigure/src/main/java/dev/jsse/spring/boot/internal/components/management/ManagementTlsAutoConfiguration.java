package dev.jsse.spring.boot.internal.components.management;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.core.env.Environment;

/** Checks that the {@code management} component has a port of its own to secure. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("management")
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
