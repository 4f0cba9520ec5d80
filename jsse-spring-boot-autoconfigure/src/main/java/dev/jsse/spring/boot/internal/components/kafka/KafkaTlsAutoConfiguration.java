package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.StreamBinders;
import java.util.List;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.kafka.core.KafkaTemplate;

/** Secures Boot's Kafka clients, and the application's own beans of the same types. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnClass(KafkaTemplate.class)
@ConditionalOnTlsComponent("kafka")
final class KafkaTlsAutoConfiguration {

    KafkaTlsAutoConfiguration(ConfigurableApplicationContext application) {
        new BootKafka(application).check();
    }

    @Bean
    static BeanPostProcessor jsseKafkaGuard(ConfigurableListableBeanFactory beans, KafkaClients adapter) {
        return TlsComponent.of("kafka", beans).guard(adapter);
    }

    @Bean
    static BeanPostProcessor jsseBareKafkaClients(ConfigurableListableBeanFactory beans) {
        return TlsComponent.of("kafka", beans).guard(new BareClients());
    }

    @Bean
    static EarlyProperties jsseEarlyKafkaProperties(ConfigurableListableBeanFactory beans) {
        return new EarlyProperties(beans);
    }

    @Bean
    static StreamBinders jsseKafkaBinders(ConfigurableListableBeanFactory beans) {
        return new StreamBinders("kafka", beans, binder -> {
            new BootKafka(binder).checkBinder();
            return List.of(jsseKafkaGuard(binder.getBeanFactory(), beans.getBean(KafkaClients.class)));
        });
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static KafkaClients jsseKafkaClients(ConfigurableApplicationContext application) {
        return new KafkaClients(application);
    }
}
