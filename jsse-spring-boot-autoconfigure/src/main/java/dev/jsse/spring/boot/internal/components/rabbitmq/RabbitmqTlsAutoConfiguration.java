package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.LastCustomizer;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.StreamBinders;
import java.util.List;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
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
        return TlsComponent.of("rabbitmq", beans).guard(new ConnectionFactories(Exemptions.of("rabbitmq", beans)));
    }

    @Bean
    static LastCustomizer jsseRabbitStreams(ConfigurableListableBeanFactory beans) {
        boolean present = ClassUtils.isPresent("com.rabbitmq.stream.EnvironmentBuilder", beans.getBeanClassLoader());
        return new LastCustomizer(
                present ? BootRabbit.present("EnvironmentBuilderCustomizer", beans) : List.of(),
                builder -> StreamCustomizer.secure(beans, builder));
    }

    @Bean
    static BeanPostProcessor jsseRabbitEnvironments(ConfigurableListableBeanFactory beans) {
        return TlsComponent.of("rabbitmq", beans).guard(new Environments(beans));
    }

    @Bean
    static BeanPostProcessor jsseGenericAmqpClients(ConfigurableListableBeanFactory beans) {
        TlsComponent tls = TlsComponent.of("rabbitmq", beans);
        return tls.guard(new GenericAmqpClients(tls, beans.getBeanClassLoader()));
    }

    @Bean
    static StreamBinders jsseRabbitBinders(ConfigurableListableBeanFactory beans) {
        return new StreamBinders("rabbitmq", beans, binder -> {
            BootRabbit boot = new BootRabbit(binder);
            boot.checkBinder();
            ConfigurableListableBeanFactory local = binder.getBeanFactory();
            return List.of(boot, jsseRabbitConnectionFactories(local), jsseRabbitEnvironments(local));
        });
    }
}
