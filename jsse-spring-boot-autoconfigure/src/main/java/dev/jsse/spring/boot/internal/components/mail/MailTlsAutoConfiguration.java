package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import dev.jsse.spring.boot.mail.MailTls;
import jakarta.mail.Session;
import java.util.Properties;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** Secures every {@code JavaMailSenderImpl} bean, and offers the same properties for other sessions. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("mail")
final class MailTlsAutoConfiguration {

    private final TlsComponent tls;

    MailTlsAutoConfiguration(ConfigurableApplicationContext application) {
        this.tls = TlsComponent.of("mail", application.getBeanFactory());
        BootProperties boot = new BootProperties(application.getEnvironment());
        if (!boot.value("spring.mail.ssl.bundle").isEmpty()) {
            throw SessionProperties.conflict(tls, "spring.mail.ssl.bundle");
        }
        if (tls.client().hostnameVerification() && boot.is("spring.mail.ssl.verify-hostname", false)) {
            throw SessionProperties.conflict(tls, "spring.mail.ssl.verify-hostname");
        }
        if (boot.find("spring.mail.host").isPresent()) {
            Properties own = new Properties();
            own.putAll(boot.map("spring.mail.properties"));
            String protocol = boot.find("spring.mail.protocol").orElse("smtp");
            if (boot.is("spring.mail.ssl.enabled", true)) {
                own.put("mail." + protocol + ".ssl.enable", "true");
            }
            // For its refusals, which a check of the configuration must meet too, though it makes no sender.
            SessionProperties.ofSender(tls, () -> protocol).sessionProperties(own);
        }
    }

    @Bean
    static BeanPostProcessor jsseMailSessions(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guard(
                "mail",
                beans,
                "Make each Session from the properties that the component's MailTls gives.",
                bean -> bean instanceof Session session
                        && new SessionProperties(TlsComponent.of("mail", beans)).made(session),
                Session.class,
                MailTls.class);
    }

    @Bean
    @ConditionalOnMissingBean
    MailTls jsseMailTls() {
        return new SessionProperties(tls);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(JavaMailSenderImpl.class)
    @ConditionalOnTlsComponent("mail")
    static final class Senders {

        @Bean
        static BeanPostProcessor jsseMailSenders(ConfigurableListableBeanFactory beans) {
            TlsComponent tls = TlsComponent.of("mail", beans);
            return tls.guard(new MailSenders(tls, beans));
        }
    }
}
