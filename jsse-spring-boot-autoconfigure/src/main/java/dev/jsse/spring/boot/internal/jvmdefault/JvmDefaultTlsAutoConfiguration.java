package dev.jsse.spring.boot.internal.jvmdefault;

import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.ComponentConfiguration;
import dev.jsse.spring.boot.internal.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.ContextRegistry;
import dev.jsse.spring.boot.internal.EarlyStart;
import dev.jsse.spring.boot.internal.HttpsSystemProperties;
import dev.jsse.spring.boot.internal.properties.Component;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Makes the context the JVM's default for as long as the application runs. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent(Component.JVM_DEFAULT)
@Import(EarlyStart.class)
final class JvmDefaultTlsAutoConfiguration extends ComponentConfiguration {

    JvmDefaultTlsAutoConfiguration(ContextRegistry contexts) {
        super(Component.JVM_DEFAULT, contexts);
        HttpsSystemProperties.check(Component.JVM_DEFAULT, client());
    }

    @Bean
    JvmDefaults jsseJvmDefaults(ContextRegistry contexts) {
        return new JvmDefaults(
                DefaultContext.of(contexts.of(Component.JVM_DEFAULT).orElseThrow()));
    }
}
