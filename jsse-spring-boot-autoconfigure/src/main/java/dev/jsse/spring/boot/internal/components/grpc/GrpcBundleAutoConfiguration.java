package dev.jsse.spring.boot.internal.components.grpc;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.server.GrpcServerFactory;

/** Lets a server bundle of ours do all that the flag does. */
@AutoConfiguration(after = GrpcServerTlsAutoConfiguration.class)
@ConditionalOnClass(GrpcServerFactory.class)
@ConditionalOnProperty("spring.grpc.server.ssl.bundle")
final class GrpcBundleAutoConfiguration {

    @Bean
    static BundledServer jsseGrpcBundledServer(ConfigurableListableBeanFactory beans) {
        return new BundledServer(beans);
    }
}
