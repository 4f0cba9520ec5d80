package dev.jsse.spring.boot.internal.server;

import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** The management port's server lives in a child context, which does not see the main one's post-processors. */
@ManagementContextConfiguration(value = ManagementContextType.CHILD, proxyBeanMethods = false)
final class ManagementServerConfiguration {

    @Bean
    static ServerPostProcessor jsseManagementServerPostProcessor(ApplicationContext application) {
        return new ServerPostProcessor(ServerPort.MANAGEMENT, application);
    }
}
