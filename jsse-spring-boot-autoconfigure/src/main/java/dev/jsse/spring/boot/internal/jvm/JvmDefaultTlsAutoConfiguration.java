package dev.jsse.spring.boot.internal.jvm;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import dev.jsse.spring.boot.internal.components.jsse.HttpsSystemProperties;
import java.security.Security;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.util.StringUtils;

/** Makes the context the JVM's default for as long as the application runs. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("jvm-default")
@Import(JvmWideBeansFirst.class)
final class JvmDefaultTlsAutoConfiguration {

    private final TlsComponent tls;

    JvmDefaultTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("jvm-default", beans);
        HttpsSystemProperties.check(tls);
        // With one of these, the JDK's getDefault() passes the default context by.
        for (String key : List.of("ssl.SocketFactory.provider", "ssl.ServerSocketFactory.provider")) {
            if (StringUtils.hasText(Security.getProperty(key))) {
                throw tls.conflict("The security property " + key, JvmDefaultComponent.SUBJECT);
            }
        }
    }

    @Bean
    JvmDefaultComponent jsseJvmDefaults() {
        return new JvmDefaultComponent(tls);
    }
}
