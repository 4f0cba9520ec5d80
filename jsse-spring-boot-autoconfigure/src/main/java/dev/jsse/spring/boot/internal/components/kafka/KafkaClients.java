package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.internal.components.common.ChangeableClients;
import dev.jsse.spring.boot.internal.components.common.ExceptedBeans;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.kafka.config.AbstractKafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.config.KafkaStreamsConfiguration;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.core.RoutingKafkaTemplate;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;

/** Secures each map of settings that a bean holds, also in a factory that is no bean itself. */
final class KafkaClients extends ChangeableClients implements DisposableBean {

    /** By name, because it can't be loaded without Kafka Streams. */
    private static final String STREAMS = "org.springframework.kafka.config.StreamsBuilderFactoryBean";

    /** By name, because Spring for Apache Kafka 3 lacks it. */
    private static final String SHARE_CONSUMERS = "org.springframework.kafka.core.DefaultShareConsumerFactory";

    private final BootKafka boot;
    private final Map<TlsSide, String> tokens = new ConcurrentHashMap<>();

    KafkaClients(ConfigurableApplicationContext application) {
        super("kafka", application.getBeanFactory());
        this.boot = new BootKafka(application);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        guard(bean, name);
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (BootKafka.isProperties(bean)) {
            boot.secure(bean, settings -> additions(settings, name));
            shown(name);
        } else {
            // What a FactoryBean makes comes only here.
            guard(bean, name);
        }
        return bean;
    }

    @Override
    protected void review() {
        checkParents(List.of(ProducerFactory.class, ConsumerFactory.class, KafkaAdmin.class));
        for (Class<?> type : BootKafka.propertiesTypes(beans.getBeanClassLoader())) {
            singletons(type).forEach((name, bean) -> {
                if (!wasShown(name)) {
                    boot.secure(bean, settings -> additions(settings, name));
                    tls.warnNotReached("settings that were built during start-up from " + named(name)
                            + ", which a post-processor needed, unless a factory bean holds them");
                }
            });
        }
        guardAgain(List.of(ProducerFactory.class, ConsumerFactory.class, KafkaAdmin.class, KafkaTemplate.class));
        tls.warnOfOwnBeans(List.of(Producer.class, org.apache.kafka.clients.consumer.Consumer.class, Admin.class));
    }

    @Override
    public void destroy() {
        tokens.values().forEach(ContextEngines::withdraw);
    }

    @Override
    protected @Nullable Plan planFor(Object bean, String name) {
        if (bean.getClass().getName().startsWith("org.springframework.kafka.mock.")) {
            return null;
        }
        PrivateAccess state = PrivateAccess.of(tls, bean);
        if (bean instanceof ProducerFactory<?, ?> factory) {
            return Plan.of(() -> update(factory::getConfigurationProperties, factory::updateConfigs, name));
        } else if (bean instanceof ConsumerFactory<?, ?> factory) {
            return Plan.of(() -> update(factory::getConfigurationProperties, factory::updateConfigs, name));
        } else if (bean instanceof KafkaAdmin || PrivateAccess.isA(bean, SHARE_CONSUMERS)) {
            return Plan.of(() -> add(state.require("configs", Map.class), name));
        } else if (bean instanceof KafkaStreamsConfiguration streams) {
            return Plan.of(() -> {
                add(state.require("configs", Map.class), name);
                add(streams.asProperties(), name);
            });
        } else if (PrivateAccess.isA(bean, STREAMS)) {
            return Plan.of(() -> {
                if (state.get("properties") instanceof Properties properties) {
                    add(properties, name);
                }
            });
        }
        return planForHolder(bean, state, name);
    }

    private @Nullable Plan planForHolder(Object bean, PrivateAccess state, String name) {
        if (bean instanceof RoutingKafkaTemplate) {
            Map<?, ?> factories = state.require("factoryMatchers", Map.class);
            return Plan.holding(factories.values());
        } else if (bean instanceof KafkaTemplate<?, ?> template) {
            return Plan.holding(Arrays.asList(
                    template.getProducerFactory(), template.getKafkaAdmin(), state.get("consumerFactory")));
        } else if (bean instanceof AbstractKafkaListenerContainerFactory<?, ?, ?> factory) {
            return Plan.of(
                    () -> checkOverrides(factory.getContainerProperties().getKafkaConsumerProperties(), name),
                    factory.getConsumerFactory());
        } else if (bean instanceof AbstractMessageListenerContainer<?, ?> container) {
            return Plan.of(
                    () -> checkOverrides(container.getContainerProperties().getKafkaConsumerProperties(), name),
                    state.get("consumerFactory"));
        } else if (bean instanceof KafkaListenerEndpointRegistry registry) {
            return Plan.of(() -> registry.getListenerContainers()
                    .forEach(container -> securePart(container, String.valueOf(container.getListenerId()))));
        }
        return null;
    }

    private void checkOverrides(Properties overrides, String name) {
        Map<Object, Object> all = new HashMap<>(overrides);
        overrides.stringPropertyNames().forEach(key -> all.put(key, overrides.getProperty(key)));
        ClientSettings.checkOverrides(tls, all, key -> key + " of the listener '" + name + "'");
    }

    /** The factories' interfaces let an implementation show no settings, and ignore new ones. */
    private void update(Supplier<Map<String, Object>> settings, Consumer<Map<String, Object>> updater, String name) {
        boolean taken;
        try {
            Map<String, Object> additions = new HashMap<>(additions(settings.get(), name));
            updater.accept(additions);
            taken = settings.get().entrySet().containsAll(additions.entrySet());
        } catch (UnsupportedOperationException e) {
            taken = false;
        }
        if (!taken) {
            throw tls.error(
                    "It can't change the settings of the Kafka factory in " + named(name) + ".",
                    "Use DefaultKafkaProducerFactory or DefaultKafkaConsumerFactory. Or name the bean in " + tls + "."
                            + ExceptedBeans.KEY + ", and give it TLS yourself.");
        }
    }

    @SuppressWarnings("unchecked")
    private void add(Map<?, ?> settings, String name) {
        ((Map<Object, Object>) settings).putAll(additions(settings, name));
    }

    private Map<String, String> additions(Map<?, ?> settings, String name) {
        ClientSettings.check(tls, settings, key -> key + " in " + named(name));

        return Map.of(
                ClientSettings.PROTOCOL, ClientSettings.protocolFor(settings),
                ClientSettings.ENGINES, ContextEngines.class.getName(),
                ContextEngines.TOKEN, tokenFor(settings));
    }

    /** A parent context's factory keeps its token, which outlives this context. */
    private String tokenFor(Map<?, ?> settings) {
        String given = String.valueOf(settings.get(ContextEngines.TOKEN));
        TlsSide has = ContextEngines.sideOf(given);
        TlsSide side = settings.get(ClientSettings.BUNDLE) instanceof TlsBundle own ? own.side() : has;
        return has != null && has.equals(side)
                ? given
                : tokens.computeIfAbsent(side == null ? tls.client() : side, ContextEngines::offer);
    }
}
