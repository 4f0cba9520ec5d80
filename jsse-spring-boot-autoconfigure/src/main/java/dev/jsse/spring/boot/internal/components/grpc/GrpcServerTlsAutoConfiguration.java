package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.server.GrpcServerFactory;

/** Secures the gRPC server that listens on a port of its own. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnClass(GrpcServerFactory.class)
@ConditionalOnTlsComponent("grpc-server")
final class GrpcServerTlsAutoConfiguration {

    GrpcServerTlsAutoConfiguration(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("grpc-server", application.getBeanFactory());
        new BootProperties(application.getEnvironment())
                .refuse(tls, "spring.grpc.server.ssl", ServerFactories.SUBJECT, "secure");
        // A context with no identity stops here.
        tls.server();
    }

    @Bean
    static BeanPostProcessor jsseGrpcServerFactories(ConfigurableListableBeanFactory beans) {
        TlsComponent tls = TlsComponent.of("grpc-server", beans);
        return tls.guard(new ServerFactories(tls, beans));
    }
}
