package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.ConnectionDetailsProcessor;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.util.StringUtils;

/** Secures every data source, Boot's or the application's, and offers the same for other URLs. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("jdbc")
final class JdbcTlsAutoConfiguration {

    /** Boot's properties that hold a URL, with the bean that gets it. */
    private static final Map<String, String> URLS = Map.of(
            "spring.datasource.url", "dataSource", "spring.flyway.url", "flyway", "spring.liquibase.url", "liquibase");

    /** Tries the URLs in properties here too, for a check that makes no data source. */
    JdbcTlsAutoConfiguration(ConfigurableApplicationContext application, SecuredUrls urls) {
        TlsComponent tls = TlsComponent.of("jdbc", application.getBeanFactory());
        BootProperties boot = new BootProperties(application.getEnvironment());
        URLS.forEach((property, bean) -> {
            String url = boot.value(property);
            if (!url.isEmpty() && !tls.exceptedBeans().contains(bean)) {
                urls.secure(url, property);
            }
        });
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static SecuredUrls jsseJdbcTls(ConfigurableListableBeanFactory beans) {
        return new SecuredUrls(TlsComponent.of("jdbc", beans), beans.getBeanClassLoader());
    }

    @Bean
    static BeanPostProcessor jsseDataSources(ConfigurableListableBeanFactory beans, SecuredUrls urls) {
        return TlsComponent.of("jdbc", beans).guard(new DataSources(Exemptions.of("jdbc", beans), urls));
    }

    @Bean
    static ConnectionDetailsProcessor jsseFlywayUrl(ConfigurableListableBeanFactory beans, SecuredUrls urls) {
        return migration("flyway", beans, urls);
    }

    @Bean
    static ConnectionDetailsProcessor jsseLiquibaseUrl(ConfigurableListableBeanFactory beans, SecuredUrls urls) {
        return migration("liquibase", beans, urls);
    }

    /** From a migration's own URL Boot makes a data source that is no bean, and may connect with it at once. */
    private static ConnectionDetailsProcessor migration(
            String tool, ConfigurableListableBeanFactory beans, SecuredUrls urls) {
        TlsComponent tls = TlsComponent.of("jdbc", beans);
        return new ConnectionDetailsProcessor(
                BootTypes.find(tool, StringUtils.capitalize(tool) + "ConnectionDetails", beans.getBeanClassLoader()),
                List.of("getJdbcUrl"),
                (url, details, name) -> tls.exceptedBeans().contains(tool)
                        ? url
                        : urls.secure((String) url, "the URL of the bean '" + name + "'"));
    }
}
