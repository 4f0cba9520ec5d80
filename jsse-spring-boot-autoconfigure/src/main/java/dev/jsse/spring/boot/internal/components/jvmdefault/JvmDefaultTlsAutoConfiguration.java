package dev.jsse.spring.boot.internal.components.jvmdefault;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import dev.jsse.spring.boot.internal.components.common.HttpsSystemProperties;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Makes the context the JVM's default for as long as the application runs. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("jvm-default")
@Import(JvmWideBeansFirst.class)
final class JvmDefaultTlsAutoConfiguration {

    private final TlsComponent tls;

    JvmDefaultTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("jvm-default", beans);
        HttpsSystemProperties.check(tls);
    }

    @Bean
    JvmDefaults jsseJvmDefaults() {
        return new JvmDefaults(tls);
    }
}
