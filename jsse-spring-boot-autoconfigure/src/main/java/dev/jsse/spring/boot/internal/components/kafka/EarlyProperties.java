package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.spring.boot.TlsComponent;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;

/** Secures Boot's properties even where a post-processor needs them, and so has them made before the guard. */
record EarlyProperties(ConfigurableListableBeanFactory beans) implements BeanPostProcessor, PriorityOrdered {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (BootKafka.isProperties(bean)
                && !TlsComponent.of("kafka", beans).exceptedBeans().contains(name)) {
            beans.getBean(KafkaClients.class).secureProperties(bean, "the bean '" + name + "'");
        }
        return bean;
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
