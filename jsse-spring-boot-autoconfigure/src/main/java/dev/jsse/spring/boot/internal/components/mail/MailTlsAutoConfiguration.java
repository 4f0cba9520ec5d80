package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ApplicationBeans;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.mail.MailTls;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.util.StringUtils;

/** Secures every {@code JavaMailSenderImpl} bean, and offers the same properties for other sessions. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("mail")
final class MailTlsAutoConfiguration extends ComponentConfiguration {

    MailTlsAutoConfiguration(ContextRegistry contexts, ConfigurableApplicationContext application) {
        super(Component.MAIL, contexts);
        Binder binder = Binder.get(application.getEnvironment());
        if (StringUtils.hasText(
                binder.bind("spring.mail.ssl.bundle", String.class).orElse(""))) {
            throw SessionProperties.conflict("spring.mail.ssl.bundle");
        }
        if (client().hostnameVerification()
                && !binder.bind("spring.mail.ssl.verify-hostname", Boolean.class)
                        .orElse(true)) {
            throw SessionProperties.conflict("spring.mail.ssl.verify-hostname");
        }
        ApplicationBeans.warn(Component.MAIL, application.getBeanFactory(), List.of(MailTls.class));
    }

    @Bean
    @ConditionalOnMissingBean
    MailTls jsseMailTls() {
        return properties();
    }

    SessionProperties properties() {
        return new SessionProperties(client());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(JavaMailSenderImpl.class)
    @ConditionalOnTlsComponent("mail")
    static final class Senders {

        @Bean
        static MailSenders jsseMailSenders(ConfigurableListableBeanFactory beans) {
            return new MailSenders(
                    beans, () -> beans.getBean(MailTlsAutoConfiguration.class).properties());
        }
    }
}
