package dev.jsse.spring.boot.internal.server;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** Depends on no flag, so that a server can't come up in plain text because a condition saw the flag too early. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnClass(WebServerFactoryCustomizer.class)
final class EmbeddedServerAutoConfiguration {

    EmbeddedServerAutoConfiguration() {}

    @Bean
    static ServerPostProcessor jsseServerPostProcessor(ApplicationContext application) {
        return new ServerPostProcessor(ServerPort.MAIN, application);
    }

    @Bean
    static ChildServers jsseChildServers() {
        return new ChildServers();
    }
}
