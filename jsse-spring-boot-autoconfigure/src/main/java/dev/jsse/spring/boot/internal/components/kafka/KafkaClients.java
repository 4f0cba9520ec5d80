package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.internal.components.common.Members;
import dev.jsse.spring.boot.internal.components.common.Mocks;
import dev.jsse.spring.boot.internal.components.common.ParentBeans;
import dev.jsse.spring.boot.internal.components.common.PrivateState;
import dev.jsse.spring.boot.internal.components.common.SecuringProcessor;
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
final class KafkaClients extends SecuringProcessor implements DisposableBean {

    /** By name, because it can't be loaded without Kafka Streams. */
    private static final String STREAMS = "org.springframework.kafka.config.StreamsBuilderFactoryBean";

    /** By name, because Spring for Apache Kafka 3 lacks it. */
    private static final String SHARE_CONSUMERS = "org.springframework.kafka.core.DefaultShareConsumerFactory";

    private final BootKafka boot;
    private final Map<TlsSide, String> tokens = new ConcurrentHashMap<>();

    /** What was secured while the application started. */
    private final Map<String, Object> seen = new ConcurrentHashMap<>();

    KafkaClients(ConfigurableApplicationContext application) {
        super("kafka", application.getBeanFactory());
        this.boot = new BootKafka(application);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (secure(bean, name) && !isRunning()) {
            seen.put(name, bean);
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (BootKafka.isProperties(bean)) {
            boot.secure(bean, settings -> additions(settings, name));
            shown(name);
        } else {
            // What a FactoryBean makes comes only here.
            secure(bean, name);
        }
        return bean;
    }

    @Override
    protected void review() {
        ParentBeans.check("kafka", beans, List.of(ProducerFactory.class, ConsumerFactory.class, KafkaAdmin.class));
        for (Class<?> type : BootKafka.propertiesTypes(beans.getBeanClassLoader())) {
            singletons(type).forEach((name, bean) -> {
                if (!wasShown(name)) {
                    boot.secure(bean, settings -> additions(settings, name));
                    tls.warnNotReached("settings that were built during start-up from " + named(name)
                            + ", which a post-processor needed, unless a factory bean holds them");
                }
            });
        }
        // No post-processor is shown a bean that was made early, or registered ready-made.
        List.of(ProducerFactory.class, ConsumerFactory.class, KafkaAdmin.class, KafkaTemplate.class)
                .forEach(type -> singletons(type).forEach(seen::putIfAbsent));
        Map.copyOf(seen).forEach((name, bean) -> secure(bean, name));
        seen.clear();
        tls.warnOfOwnBeans(List.of(Producer.class, org.apache.kafka.clients.consumer.Consumer.class, Admin.class));
    }

    @Override
    public void destroy() {
        tokens.values().forEach(ContextEngines::withdraw);
    }

    /** Returns whether the bean is one of Kafka's. */
    private boolean secure(@Nullable Object bean, String name) {
        try {
            return secureReal(bean, name);
        } catch (RuntimeException e) {
            // A test's mock has no settings, and connects to nothing.
            if (bean != null && Mocks.isMock(bean)) {
                return false;
            }
            throw e;
        }
    }

    private boolean secureReal(@Nullable Object bean, String name) {
        if (bean == null || bean.getClass().getName().startsWith("org.springframework.kafka.mock.")) {
            return false;
        }
        PrivateState state = new PrivateState(tls, bean);
        if (bean instanceof ProducerFactory<?, ?> factory) {
            update(factory::getConfigurationProperties, factory::updateConfigs, name);
        } else if (bean instanceof ConsumerFactory<?, ?> factory) {
            update(factory::getConfigurationProperties, factory::updateConfigs, name);
        } else if (bean instanceof KafkaAdmin || Members.isA(bean, SHARE_CONSUMERS)) {
            add(state.require("configs", Map.class), name);
        } else if (bean instanceof KafkaStreamsConfiguration streams) {
            add(state.require("configs", Map.class), name);
            add(streams.asProperties(), name);
        } else if (Members.isA(bean, STREAMS)) {
            if (state.get("properties") instanceof Properties properties) {
                add(properties, name);
            }
        } else {
            return secureParts(bean, state, name);
        }
        return true;
    }

    private boolean secureParts(Object bean, PrivateState state, String name) {
        if (bean instanceof RoutingKafkaTemplate) {
            Map<?, ?> factories = state.require("factoryMatchers", Map.class);
            factories.values().forEach(factory -> secure(factory, name));
        } else if (bean instanceof KafkaTemplate<?, ?> template) {
            secure(template.getProducerFactory(), name);
            secure(template.getKafkaAdmin(), name);
            secure(state.get("consumerFactory"), name);
        } else if (bean instanceof AbstractKafkaListenerContainerFactory<?, ?, ?> factory) {
            secure(factory.getConsumerFactory(), name);
            checkOverrides(factory.getContainerProperties().getKafkaConsumerProperties(), name);
        } else if (bean instanceof AbstractMessageListenerContainer<?, ?> container) {
            secure(state.get("consumerFactory"), name);
            checkOverrides(container.getContainerProperties().getKafkaConsumerProperties(), name);
        } else if (bean instanceof KafkaListenerEndpointRegistry registry) {
            registry.getListenerContainers()
                    .forEach(container -> secure(container, String.valueOf(container.getListenerId())));
        } else {
            return false;
        }
        return true;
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
                    "Use DefaultKafkaProducerFactory or DefaultKafkaConsumerFactory, or turn the component off.");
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
