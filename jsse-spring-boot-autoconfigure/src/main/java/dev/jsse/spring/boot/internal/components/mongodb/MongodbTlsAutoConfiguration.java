package dev.jsse.spring.boot.internal.components.mongodb;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.data.DataStoreTls;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootSsl;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.ConnectionDetailsProcessor;
import dev.jsse.spring.boot.internal.boot.LastCustomizer;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Secures Boot's clients, and offers the same for the application's own. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("mongodb")
final class MongodbTlsAutoConfiguration {

    MongodbTlsAutoConfiguration(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("mongodb", application.getBeanFactory());
        // Boot 4's prefix, and 3.5's.
        for (String prefix : List.of("spring.mongodb", "spring.data.mongodb")) {
            BootSsl.refuseProperties(tls, application.getEnvironment(), prefix + ".ssl", MongoSettings.SUBJECT);
            new BootProperties(application.getEnvironment())
                    .find(prefix + ".uri")
                    .ifPresent(uri -> new MongoSettings(tls).refuseConflicts(uri, prefix + ".uri"));
        }
    }

    @Bean
    static DataStoreTls<MongoClientSettings.Builder> jsseMongoTls(ConfigurableListableBeanFactory beans) {
        return new MongoSettings(TlsComponent.of("mongodb", beans));
    }

    @Bean
    static LastCustomizer jsseMongoCustomizer(ConfigurableListableBeanFactory beans) {
        return new LastCustomizer(
                bootType("MongoClientSettingsBuilderCustomizer", beans),
                builder -> jsseMongoTls(beans).secure((MongoClientSettings.Builder) builder));
    }

    @Bean
    static ConnectionDetailsProcessor jsseMongoUris(ConfigurableListableBeanFactory beans) {
        MongoSettings settings = new MongoSettings(TlsComponent.of("mongodb", beans));
        return new ConnectionDetailsProcessor(
                bootType("MongoConnectionDetails", beans), List.of("getConnectionString"), (uri, details, name) -> {
                    settings.refuseConflicts(
                            ((ConnectionString) uri).getConnectionString(), "the URI of the bean '" + name + "'");
                    return uri;
                });
    }

    @Bean
    static ConnectionDetailsProcessor jsseMongoBundles(ConfigurableListableBeanFactory beans) {
        return BootSsl.withoutBundle(
                TlsComponent.of("mongodb", beans), bootType("MongoConnectionDetails", beans), MongoSettings.SUBJECT);
    }

    @Bean
    static BeanPostProcessor jsseMongoClients(ConfigurableListableBeanFactory beans) {
        return TlsComponent.of("mongodb", beans).guard(new MongoClientBeans(beans.getBeanClassLoader()));
    }

    private static List<Class<?>> bootType(String name, ConfigurableListableBeanFactory beans) {
        return Stream.of("mongodb", "mongo")
                .flatMap(technology -> BootTypes.find(technology, name, beans.getBeanClassLoader()).stream())
                .toList();
    }
}
