package dev.jsse.spring.boot.internal.audit;

import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.internal.binding.PropertiesBinder;
import dev.jsse.spring.boot.internal.properties.AuditProperties;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** The audit, with its endpoint and gauge. A child context shares the audit of its parent. */
@AutoConfiguration
@Conditional(AuditAutoConfiguration.OnAudit.class)
final class AuditAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(TlsAudit.class)
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @SuppressWarnings("Convert2MethodRef") // A method reference would load Flight Recorder's classes here.
    static ConnectionAudit tlsAudit(Environment environment) {
        AuditProperties properties = Binder.get(environment).bindOrCreate("jsse.audit", AuditProperties.class);
        return new ConnectionAudit(
                new AllowList(Objects.requireNonNullElse(properties.allow(), List.of()), properties.allowLoopback()),
                Path.of("/proc/self"),
                correlator -> new FlightRecording(correlator));
    }

    /** Post-processors are made first, so the audit runs before an ordinary bean can connect. */
    @Bean
    static BeanPostProcessor jsseAuditStarter(TlsAudit audit) {
        return new BeanPostProcessor() {};
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static final class Endpoints {

        @Bean
        @ConditionalOnAvailableEndpoint
        TlsConnectionsEndpoint tlsConnectionsEndpoint(ConnectionAudit audit) {
            return new TlsConnectionsEndpoint(audit);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static final class Metrics {

        @Bean
        MeterBinder tlsAuditMetrics(ConnectionAudit audit) {
            return registry -> Gauge.builder("tls.audit.violations", audit.table()::violationCount)
                    .description("Destinations and ports with connections that were neither on a context nor allowed")
                    .register(registry);
        }
    }

    static final class OnAudit implements Condition {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            Environment environment = context.getEnvironment();
            return PropertiesBinder.isEnabled(environment)
                    && Binder.get(environment)
                            .bind("jsse.audit.enabled", Boolean.class)
                            .orElse(false);
        }
    }
}
