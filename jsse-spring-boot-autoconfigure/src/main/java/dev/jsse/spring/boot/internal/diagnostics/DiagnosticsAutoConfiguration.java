package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** The start-up summary, and whatever of Actuator and Micrometer the application has. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
final class DiagnosticsAutoConfiguration {

    @Bean
    @Lazy(false)
    StartupSummary jsseStartupSummary(ContextRegistry contexts, ApplicationContext application) {
        return new StartupSummary(contexts, application);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static final class Endpoints {

        @Bean
        @ConditionalOnMissingBean(name = "tlsEndpoint", search = SearchStrategy.CURRENT)
        @ConditionalOnAvailableEndpoint
        TlsEndpoint tlsEndpoint(ContextRegistry contexts, Environment environment) {
            return new TlsEndpoint(contexts, environment);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(OnHealth.class)
    @EnableConfigurationProperties(HealthProperties.class)
    static final class Health {

        @Bean
        @ConditionalOnMissingBean(name = "tlsHealthIndicator", search = SearchStrategy.CURRENT)
        HealthIndicatorFactory tlsHealthIndicator(ApplicationContext application) {
            return new HealthIndicatorFactory(
                    () -> new HealthCheck(
                            application.getBean(ContextRegistry.class),
                            application.getBean(HealthProperties.class).expiryThreshold()),
                    application.getClassLoader());
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static final class Metrics {

        @Bean
        @ConditionalOnMissingBean(name = "tlsMetrics", search = SearchStrategy.CURRENT)
        MeterBinder tlsMetrics(ContextRegistry contexts) {
            return registry -> TlsMetrics.bind(contexts, registry);
        }
    }

    /** Boot's own condition for an indicator moved package too. */
    static final class OnHealth implements Condition {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            Environment environment = context.getEnvironment();
            return !BootVersions.present(BootVersions.HEALTH_INDICATOR, context.getClassLoader())
                            .isEmpty()
                    && environment.getProperty(
                            "management.health.tls.enabled",
                            Boolean.class,
                            environment.getProperty("management.health.defaults.enabled", Boolean.class, true));
        }
    }
}
