package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.client.GrpcChannelFactory;

/** Secures each channel of Spring gRPC's factories, and so each stub that Boot makes. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnClass(GrpcChannelFactory.class)
@ConditionalOnTlsComponent("grpc-client")
final class GrpcClientTlsAutoConfiguration {

    GrpcClientTlsAutoConfiguration(ConfigurableApplicationContext application) {
        new ChannelSettings(application).checkAll();
    }

    @Bean
    static BeanPostProcessor jsseGrpcChannelFactories(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("grpc-client", application.getBeanFactory());
        return tls.guard(new ChannelFactories(tls, application));
    }
}
