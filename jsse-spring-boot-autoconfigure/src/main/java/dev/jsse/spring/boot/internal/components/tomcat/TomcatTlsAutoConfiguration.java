package dev.jsse.spring.boot.internal.components.tomcat;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;

/** Tomcat has no beans of ours: it is only ever the embedded server. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("tomcat")
final class TomcatTlsAutoConfiguration {}
