package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Secures Boot's RabbitMQ clients, and the application's own beans of the same types. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnClass(ConnectionFactory.class)
@ConditionalOnTlsComponent("rabbitmq")
@Import(StreamCustomizer.class)
final class RabbitmqTlsAutoConfiguration {

    RabbitmqTlsAutoConfiguration(ConfigurableApplicationContext application) {
        new BootRabbit(application).check();
    }

    @Bean
    static BootRabbit jsseBootRabbit(ConfigurableApplicationContext application) {
        return new BootRabbit(application);
    }

    @Bean
    static ConnectionFactories jsseRabbitConnectionFactories(ConfigurableListableBeanFactory beans) {
        return new ConnectionFactories(beans);
    }

    @Bean
    static Environments jsseRabbitEnvironments(ConfigurableListableBeanFactory beans) {
        return new Environments(beans);
    }
}
