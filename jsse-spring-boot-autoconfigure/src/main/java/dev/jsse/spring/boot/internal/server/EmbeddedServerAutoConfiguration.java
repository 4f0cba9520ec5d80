package dev.jsse.spring.boot.internal.server;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.web.server.WebServer;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.ContextRefreshedEvent;

/** Depends on no flag, so that a server can't come up in plain text because a condition saw the flag too early. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnClass(WebServerFactoryCustomizer.class)
final class EmbeddedServerAutoConfiguration {

    @Bean
    static ServerPostProcessor jsseServerPostProcessor(ApplicationContext application) {
        return new ServerPostProcessor(ServerPort.MAIN, application);
    }

    @Bean
    static ChildServerCheck jsseChildServers() {
        return new ChildServerCheck();
    }

    /** Checks the server of a child context that has none of our beans, since post-processors are not inherited. */
    static final class ChildServerCheck implements ApplicationListener<ContextRefreshedEvent> {

        @Override
        public void onApplicationEvent(ContextRefreshedEvent event) {
            ApplicationContext child = event.getApplicationContext();
            WebServer server = ServerPostProcessor.webServer(child);
            if (server != null && child.getBeanNamesForType(ServerPostProcessor.class, false, false).length == 0) {
                boolean management = "management".equals(BootVersions.get(child, "getServerNamespace"));
                ServerPostProcessor late =
                        new ServerPostProcessor(management ? ServerPort.MANAGEMENT : ServerPort.MAIN, child);
                late.start();
                late.onListening(server);
            }
        }
    }
}
