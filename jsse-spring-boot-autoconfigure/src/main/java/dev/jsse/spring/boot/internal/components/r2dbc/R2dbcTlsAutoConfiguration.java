package dev.jsse.spring.boot.internal.components.r2dbc;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.data.DataStoreTls;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.LastCustomizer;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Option;
import java.net.URL;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Secures Boot's connection factory, and offers the same for the application's own. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("r2dbc")
final class R2dbcTlsAutoConfiguration {

    private static final String URL = "spring.r2dbc.url";
    private static final String BOOTS_BEAN = "connectionFactory";

    /** Tries the properties here too, for a check that makes no connection factory. */
    R2dbcTlsAutoConfiguration(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("r2dbc", application.getBeanFactory());
        BootProperties boot = new BootProperties(application.getEnvironment());
        String url = boot.value(URL);
        if (!url.isEmpty() && !tls.exceptedBeans().contains(BOOTS_BEAN)) {
            ConnectionFactoryOptions.Builder options = parse(url, tls).mutate();
            boot.map("spring.r2dbc.properties").forEach((key, value) -> options.option(Option.valueOf(key), value));
            new R2dbcOptions(tls).apply(options, tls.client(), URL + " or spring.r2dbc.properties");
        }
    }

    @Bean
    static DataStoreTls<ConnectionFactoryOptions.Builder> jsseR2dbcTls(ConfigurableListableBeanFactory beans) {
        return new R2dbcOptions(TlsComponent.of("r2dbc", beans));
    }

    @Bean
    static LastCustomizer jsseR2dbcCustomizer(ConfigurableListableBeanFactory beans) {
        TlsComponent tls = TlsComponent.of("r2dbc", beans);
        return new LastCustomizer(
                BootTypes.find("r2dbc", "ConnectionFactoryOptionsBuilderCustomizer", beans.getBeanClassLoader()),
                options -> {
                    if (!tls.exceptedBeans().contains(BOOTS_BEAN)) {
                        new R2dbcOptions(tls).secure((ConnectionFactoryOptions.Builder) options);
                    }
                });
    }

    @Bean
    static BeanPostProcessor jsseConnectionFactories(ConfigurableListableBeanFactory beans) {
        return TlsComponent.of("r2dbc", beans).guard(new ConnectionFactories(Exemptions.of("r2dbc", beans)));
    }

    private static ConnectionFactoryOptions parse(String url, TlsComponent tls) {
        try {
            return ConnectionFactoryOptions.parse(url);
        } catch (IllegalArgumentException quotesThePassword) {
            throw tls.error(URL + " can't be read.", "Write it as r2dbc:DRIVER://HOST:PORT/DATABASE.");
        }
    }
}
