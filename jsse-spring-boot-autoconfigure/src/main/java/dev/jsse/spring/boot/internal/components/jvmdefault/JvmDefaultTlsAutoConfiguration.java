package dev.jsse.spring.boot.internal.components.jvmdefault;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import dev.jsse.spring.boot.internal.components.common.HttpsSystemProperties;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Makes the context the JVM's default for as long as the application runs. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("jvm-default")
@Import(JvmWideBeansFirst.class)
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
