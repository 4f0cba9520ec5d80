package dev.jsse.spring.boot.internal.components.ldap;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootSsl;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.ConnectionDetailsProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/** Secures every context source, Boot's or the application's. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("ldap")
final class LdapTlsAutoConfiguration {

    LdapTlsAutoConfiguration(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("ldap", application.getBeanFactory());
        BootSsl.refuseProperties(tls, application.getEnvironment(), "spring.ldap.ssl", LdapSettings.SUBJECT);
        if (new BootProperties(application.getEnvironment())
                .map("spring.ldap.base-environment")
                .containsKey(LdapSettings.FACTORY)) {
            throw tls.conflict("spring.ldap.base-environment." + LdapSettings.FACTORY, LdapSettings.SUBJECT);
        }
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static LdapSettings jsseLdapTls(ConfigurableListableBeanFactory beans) {
        return new LdapSettings(TlsComponent.of("ldap", beans));
    }

    @Bean
    static ConnectionDetailsProcessor jsseLdapDetails(ConfigurableListableBeanFactory beans) {
        return BootSsl.withoutBundle(
                TlsComponent.of("ldap", beans),
                BootTypes.find("ldap", "LdapConnectionDetails", beans.getBeanClassLoader()),
                LdapSettings.SUBJECT);
    }

    @Bean
    static BeanPostProcessor jsseContextSources(
            ConfigurableListableBeanFactory beans, LdapSettings settings, Environment environment) {
        return TlsComponent.of("ldap", beans)
                .guard(new ContextSources(settings, environment, beans.getBeanClassLoader()));
    }
}
