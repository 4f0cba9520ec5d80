package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.LastCustomizer;
import java.util.List;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.util.ClassUtils;

/** Secures Boot's RabbitMQ clients, and the application's own beans of the same types. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnClass(ConnectionFactory.class)
@ConditionalOnTlsComponent("rabbitmq")
final class RabbitmqTlsAutoConfiguration {

    RabbitmqTlsAutoConfiguration(ConfigurableApplicationContext application) {
        new BootRabbit(application).check();
    }

    @Bean
    static BootRabbit jsseBootRabbit(ConfigurableApplicationContext application) {
        return new BootRabbit(application);
    }

    @Bean
    static BeanPostProcessor jsseRabbitConnectionFactories(ConfigurableListableBeanFactory beans) {
        TlsComponent tls = TlsComponent.of("rabbitmq", beans);
        return tls.guard(new ConnectionFactories(tls));
    }

    @Bean
    static LastCustomizer jsseRabbitStreams(ConfigurableListableBeanFactory beans) {
        boolean present = ClassUtils.isPresent("com.rabbitmq.stream.EnvironmentBuilder", beans.getBeanClassLoader());
        return new LastCustomizer(
                present ? BootRabbit.present("EnvironmentBuilderCustomizer", beans) : List.of(),
                builder -> StreamCustomizer.secure(beans, builder));
    }

    @Bean
    static BeanPostProcessor jsseRabbitEnvironmentGuard(ConfigurableListableBeanFactory beans, Environments adapter) {
        return TlsComponent.of("rabbitmq", beans).guard(adapter);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Environments jsseRabbitEnvironments(ConfigurableListableBeanFactory beans) {
        return new Environments(beans);
    }
}
