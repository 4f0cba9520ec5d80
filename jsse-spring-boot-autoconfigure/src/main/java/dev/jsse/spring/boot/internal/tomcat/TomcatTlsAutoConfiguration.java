package dev.jsse.spring.boot.internal.tomcat;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.ComponentConfiguration;
import dev.jsse.spring.boot.internal.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.ContextRegistry;
import dev.jsse.spring.boot.internal.properties.Component;
import org.springframework.boot.autoconfigure.AutoConfiguration;

/** Tomcat has no beans of ours: it is only ever the embedded server. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent(Component.TOMCAT)
final class TomcatTlsAutoConfiguration extends ComponentConfiguration {

    TomcatTlsAutoConfiguration(ContextRegistry contexts) {
        super(Component.TOMCAT, contexts);
    }
}
