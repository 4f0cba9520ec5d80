package dev.jsse.spring.boot.internal.components.redis;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.data.DataStoreTls;
import dev.jsse.spring.boot.internal.boot.BootSsl;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.boot.ConnectionDetailsProcessor;
import dev.jsse.spring.boot.internal.boot.LastCustomizer;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.redis.connection.jedis.JedisClientConfiguration.JedisClientConfigurationBuilder;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration.LettuceClientConfigurationBuilder;
import org.springframework.util.ClassUtils;

/** Secures Boot's connection factory, on either client, and offers the same for the application's own. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("redis")
final class RedisTlsAutoConfiguration {

    static final String SUBJECT = "TLS for Redis";

    private static final String SPRING_DATA = "org.springframework.data.redis.connection.RedisConnectionFactory";
    private static final List<String> BARE_CLIENTS = List.of(
            "io.lettuce.core.AbstractRedisClient",
            "redis.clients.jedis.UnifiedJedis",
            "redis.clients.jedis.util.Pool",
            "org.redisson.api.RedissonClient");

    RedisTlsAutoConfiguration(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("redis", application.getBeanFactory());
        if (!ClassUtils.isPresent(SPRING_DATA, application.getClassLoader())) {
            throw tls.error(
                    "This component configures Lettuce and Jedis through Spring Data Redis, which is missing.",
                    "Add spring-boot-starter-data-redis.");
        }
        BootSsl.refuseProperties(tls, application.getEnvironment(), "spring.data.redis.ssl", SUBJECT);
    }

    @Bean
    static BeanPostProcessor jsseBareRedisClients(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guard(
                "redis",
                beans,
                "Connect through Spring Data's RedisConnectionFactory.",
                bean -> false,
                BootVersions.present(BARE_CLIENTS, beans.getBeanClassLoader()).toArray(Class<?>[]::new));
    }

    @Bean
    static ConnectionDetailsProcessor jsseRedisDetails(ConfigurableListableBeanFactory beans) {
        List<Class<?>> types = Stream.of("DataRedisConnectionDetails", "RedisConnectionDetails")
                .flatMap(name -> BootTypes.find("data.redis", name, beans.getBeanClassLoader()).stream())
                .toList();
        return BootSsl.withoutBundle(TlsComponent.of("redis", beans), types, SUBJECT);
    }

    @Bean
    static BeanPostProcessor jsseRedisFactories(ConfigurableListableBeanFactory beans) {
        TlsComponent tls = TlsComponent.of("redis", beans);
        return tls.guard(new RedisFactories(tls, beans.getBeanClassLoader()));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {SPRING_DATA, "io.lettuce.core.RedisClient"})
    @ConditionalOnTlsComponent("redis")
    static final class Lettuce {

        @Bean
        static DataStoreTls<LettuceClientConfigurationBuilder> jsseLettuceTls(ConfigurableListableBeanFactory beans) {
            return new LettuceSettings(TlsComponent.of("redis", beans));
        }

        @Bean
        static LastCustomizer jsseLettuceCustomizer(ConfigurableListableBeanFactory beans) {
            return new LastCustomizer(
                    BootTypes.find(
                            "data.redis", "LettuceClientConfigurationBuilderCustomizer", beans.getBeanClassLoader()),
                    builder -> jsseLettuceTls(beans).secure((LettuceClientConfigurationBuilder) builder));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {SPRING_DATA, "redis.clients.jedis.Jedis"})
    @ConditionalOnTlsComponent("redis")
    static final class Jedis {

        @Bean
        static DataStoreTls<JedisClientConfigurationBuilder> jsseJedisTls(ConfigurableListableBeanFactory beans) {
            return new JedisSettings(TlsComponent.of("redis", beans));
        }

        @Bean
        static LastCustomizer jsseJedisCustomizer(ConfigurableListableBeanFactory beans) {
            return new LastCustomizer(
                    BootTypes.find(
                            "data.redis", "JedisClientConfigurationBuilderCustomizer", beans.getBeanClassLoader()),
                    builder -> jsseJedisTls(beans).secure((JedisClientConfigurationBuilder) builder));
        }
    }
}
