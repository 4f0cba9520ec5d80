package dev.jsse.spring.boot;

import dev.jsse.spring.boot.internal.binding.GlobalBeanName;
import dev.jsse.spring.boot.internal.binding.PropertiesBinder;
import dev.jsse.spring.boot.internal.binding.TlsRuntimeHints;
import dev.jsse.spring.boot.internal.check.CheckRunner;
import dev.jsse.spring.boot.internal.components.reflect.PrivateMembers;
import dev.jsse.spring.boot.internal.contexts.AcmeLifecycle;
import dev.jsse.spring.boot.internal.contexts.BundleRegistrar;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.contexts.GlobalBeanCondition;
import dev.jsse.spring.boot.internal.contexts.GlobalParameters;
import dev.jsse.spring.boot.internal.contexts.StartupChecks;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import dev.jsse.spring.boot.internal.server.RedirectPort;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.autoconfigure.ssl.SslBundleRegistrar;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** Binds {@code ssl.*}, and loads every context at start-up, whether or not beans are lazy. */
@AutoConfiguration(afterName = "org.apache.camel.spring.boot.security.CamelSSLAutoConfiguration")
@ImportRuntimeHints(TlsRuntimeHints.class)
public final class TlsAutoConfiguration {

    TlsAutoConfiguration() {}

    @Bean
    SslProperties jsseSslProperties(ConfigurableApplicationContext application) {
        SslProperties properties = PropertiesBinder.bind(application);
        if (PropertiesBinder.isEnabled(application.getEnvironment())) {
            // Here, because every context is loaded from these properties or after them.
            properties.nativeCrypto().apply();
        }
        return properties;
    }

    @Bean(GlobalBeanName.DEFAULT)
    @Conditional(GlobalBeanCondition.class)
    GlobalParameters sslContextParameters(SslProperties properties, ConfigurableApplicationContext application) {
        return GlobalParameters.of(properties, application);
    }

    @Bean(GlobalBeanName.BESIDE_CAMEL)
    @Conditional(GlobalBeanCondition.class)
    GlobalParameters jsseSslContextParameters(SslProperties properties, ConfigurableApplicationContext application) {
        return GlobalParameters.of(properties, application);
    }

    @Bean
    @Fallback
    ContextRegistry tlsContexts(SslProperties properties, ConfigurableApplicationContext application) {
        return new ContextRegistry(properties, application);
    }

    @Bean
    @Lazy(false)
    StartupChecks jsseStartupChecks(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        contexts.uses().keySet().forEach(component -> PrivateMembers.check(component, beans.getBeanClassLoader()));
        return new StartupChecks(contexts, beans);
    }

    @Bean
    RedirectPort jsseRedirectPort(ContextRegistry contexts, ConfigurableApplicationContext application) {
        return new RedirectPort(application, contexts);
    }

    @Bean
    AcmeLifecycle jsseAcmeLifecycle(ContextRegistry contexts, ConfigurableApplicationContext application) {
        return new AcmeLifecycle(contexts, application);
    }

    @Bean
    @ConditionalOnMissingBean(name = "jsseSslBundleRegistrar", search = SearchStrategy.CURRENT)
    SslBundleRegistrar jsseSslBundleRegistrar(ContextRegistry contexts, Environment environment) {
        return new BundleRegistrar(contexts, environment);
    }

    @Bean
    static CheckRunner jsseCheckSwitch(ConfigurableApplicationContext application) {
        return new CheckRunner(application);
    }
}
