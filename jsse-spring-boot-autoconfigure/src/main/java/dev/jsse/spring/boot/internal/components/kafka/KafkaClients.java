package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.jsse.SideHandles;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.kafka.config.AbstractKafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaStreamsConfiguration;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.core.RoutingKafkaTemplate;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.util.ClassUtils;

/** Secures each map of settings that a bean holds, also in a factory that is no bean itself. */
final class KafkaClients implements TlsClientAdapter, DisposableBean {

    /** By name, because it can't be loaded without Kafka Streams. */
    private static final String STREAMS = "org.springframework.kafka.config.StreamsBuilderFactoryBean";

    /** By name, because Spring for Apache Kafka 3 lacks it. */
    private static final String SHARE_CONSUMERS = "org.springframework.kafka.core.DefaultShareConsumerFactory";

    private static final String BINDER = "org.springframework.cloud.stream.binder.kafka.KafkaMessageChannelBinder";
    private static final String PROVISIONER =
            "org.springframework.cloud.stream.binder.kafka.provisioning.KafkaTopicProvisioner";
    private static final String FACTORY_CUSTOMIZER =
            "org.springframework.cloud.stream.binder.kafka.config.ClientFactoryCustomizer";
    private static final String KAFKA_STREAMS = "org.apache.kafka.streams.KafkaStreams";

    private final TlsComponent tls;
    private final BootKafka boot;
    private final @Nullable ClassLoader loader;
    private final SideHandles tokens = new SideHandles();

    KafkaClients(ConfigurableApplicationContext application) {
        this.tls = TlsComponent.of("kafka", application.getBeanFactory());
        this.boot = new BootKafka(application);
        this.loader = application.getClassLoader();
    }

    @Override
    public List<Class<?>> types() {
        List<Class<?>> types = new ArrayList<>(BootKafka.propertiesTypes(loader));
        types.addAll(List.of(
                ProducerFactory.class,
                ConsumerFactory.class,
                KafkaAdmin.class,
                KafkaStreamsConfiguration.class,
                AbstractKafkaListenerContainerFactory.class,
                AbstractMessageListenerContainer.class));
        types.addAll(
                BootVersions.present(List.of(STREAMS, SHARE_CONSUMERS, KAFKA_STREAMS, BINDER, PROVISIONER), loader));
        return types;
    }

    @Override
    public List<Class<?>> eagerTypes() {
        List<Class<?>> types = new ArrayList<>(BootKafka.propertiesTypes(loader));
        types.addAll(List.of(ProducerFactory.class, ConsumerFactory.class, KafkaAdmin.class, KafkaTemplate.class));
        return types;
    }

    @Override
    public List<String> holderPackages() {
        return List.of("org.springframework.kafka.");
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void secure(Object client, ClientBean bean) {
        if (isStub(client)) {
            return;
        }
        if (BootKafka.isProperties(client)) {
            // Those in a field may describe another cluster, for factories in except.
            if (client == bean.instance()) {
                secureProperties(client, bean.toString());
            }
        } else if (client instanceof ProducerFactory<?, ?> factory) {
            update(factory::getConfigurationProperties, factory::updateConfigs, bean);
        } else if (client instanceof ConsumerFactory<?, ?> factory) {
            update(factory::getConfigurationProperties, factory::updateConfigs, bean);
        } else if (client instanceof AbstractKafkaListenerContainerFactory<?, ?, ?> factory) {
            checkOverrides(factory.getContainerProperties().getKafkaConsumerProperties(), bean.name());
        } else if (client instanceof AbstractMessageListenerContainer<?, ?> container) {
            checkOverrides(
                    container.getContainerProperties().getKafkaConsumerProperties(),
                    Objects.requireNonNullElse(container.getListenerId(), bean.name()));
        } else {
            changeableSettings(client).forEach(settings -> add(settings, bean));
        }
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        if (isStub(client)) {
            return true;
        } else if (client instanceof ProducerFactory<?, ?> factory) {
            return hasContext(factory.getConfigurationProperties(), bean);
        } else if (client instanceof ConsumerFactory<?, ?> factory) {
            return hasContext(factory.getConfigurationProperties(), bean);
        } else if (PrivateAccess.isA(client, KAFKA_STREAMS)) {
            // Its constructor has made clients from these already.
            return hasContext(
                    PrivateAccess.of(client)
                            .require("applicationConfigs", AbstractConfig.class)
                            .originals(),
                    bean);
        } else if (PrivateAccess.isA(client, PROVISIONER)) {
            return hasContext(
                    (Map<?, ?>) Objects.requireNonNull(BootVersions.get(client, "getAdminClientProperties")), bean);
        }
        return changeableSettings(client).stream().allMatch(settings -> hasContext(settings, bean));
    }

    /** A binder makes a factory for each binding, after the application's customizers have changed its settings. */
    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        if (PrivateAccess.isA(bean.instance(), BINDER)) {
            MethodInterceptor guarding = call -> {
                Stream.of(call.getArguments()).forEach(bean::guard);
                return null;
            };
            Class<?> customizer = ClassUtils.resolveClassName(FACTORY_CUSTOMIZER, loader);
            BootVersions.set(
                    bean.instance(), "addClientFactoryCustomizer", ProxyFactory.getProxy(customizer, guarding));
        }
        return exposed;
    }

    void secureProperties(Object properties, String bean) {
        boot.secure(properties, settings -> additions(settings, bean));
    }

    @Override
    public String advice() {
        return "Build it from the settings of a KafkaStreamsConfiguration bean, or of Boot's KafkaProperties.";
    }

    @Override
    public boolean canSecureLate() {
        return true;
    }

    @Override
    public boolean canExceptBootBeans() {
        return false;
    }

    @Override
    public void destroy() {
        tokens.close();
    }

    /** Spring's mocks, and the placeholder in a routing template. */
    private static boolean isStub(Object client) {
        return client.getClass().getName().startsWith("org.springframework.kafka.mock.")
                || client.getClass().getEnclosingClass() == RoutingKafkaTemplate.class;
    }

    private static List<Map<?, ?>> changeableSettings(Object client) {
        List<String> fields = List.of();
        if (client instanceof KafkaAdmin || PrivateAccess.isA(client, SHARE_CONSUMERS)) {
            fields = List.of("configs");
        } else if (client instanceof KafkaStreamsConfiguration) {
            fields = List.of("configs", "properties");
        } else if (PrivateAccess.isA(client, STREAMS)) {
            fields = List.of("properties");
        }
        return fields.stream()
                .flatMap(field -> Stream.ofNullable(PrivateAccess.field(client, field)))
                .<Map<?, ?>>map(settings -> (Map<?, ?>) settings)
                .toList();
    }

    private boolean hasContext(Map<?, ?> settings, ClientBean bean) {
        return SideHandles.find(settings.get(ContextEngines.TOKEN)).isPresent()
                && Stream.of(additions(settings, bean.toString()), additionsWithClass(settings, bean))
                        .anyMatch(ours -> settings.entrySet().containsAll(ours.entrySet()));
    }

    private void checkOverrides(Properties overrides, String name) {
        Map<Object, Object> all = new HashMap<>(overrides);
        overrides.stringPropertyNames().forEach(key -> all.put(key, overrides.getProperty(key)));
        ClientSettings.checkOverrides(tls, all, key -> key + " of the listener '" + name + "'");
    }

    /** The factories' interfaces let an implementation show no settings, and ignore new ones. */
    private void update(
            Supplier<Map<String, Object>> settings, Consumer<Map<String, Object>> updater, ClientBean bean) {
        boolean taken;
        try {
            Map<String, Object> additions = additionsWithClass(settings.get(), bean);
            updater.accept(additions);
            taken = settings.get().entrySet().containsAll(additions.entrySet());
        } catch (UnsupportedOperationException e) {
            taken = false;
        }
        if (!taken) {
            throw tls.error(
                    "It can't change the settings of the Kafka factory in " + bean + ".",
                    "Use DefaultKafkaProducerFactory or DefaultKafkaConsumerFactory. Or name the bean in " + tls
                            + ".except, and give it TLS yourself.");
        }
    }

    @SuppressWarnings("unchecked")
    private void add(Map<?, ?> settings, ClientBean bean) {
        ((Map<Object, Object>) settings)
                .putAll(
                        settings instanceof Properties
                                ? additions(settings, bean.toString())
                                : additionsWithClass(settings, bean));
    }

    /** Kafka asks the thread's class loader for a name. On the common pool, that can't see into an executable jar. */
    private Map<String, Object> additionsWithClass(Map<?, ?> settings, ClientBean bean) {
        Map<String, Object> additions = new HashMap<>(additions(settings, bean.toString()));
        additions.put(ClientSettings.ENGINES, ContextEngines.class);
        return additions;
    }

    private Map<String, String> additions(Map<?, ?> settings, String bean) {
        ClientSettings.check(tls, settings, key -> key + " in " + bean);

        return Map.of(
                ClientSettings.PROTOCOL, ClientSettings.protocolFor(settings),
                ClientSettings.ENGINES, ContextEngines.class.getName(),
                ContextEngines.TOKEN, tokenFor(settings));
    }

    /** A parent context's factory keeps its token, which outlives this context. */
    private String tokenFor(Map<?, ?> settings) {
        String given = String.valueOf(settings.get(ContextEngines.TOKEN));
        TlsSide has = SideHandles.find(given).orElse(null);
        TlsSide side = settings.get(ClientSettings.BUNDLE) instanceof TlsBundle own ? own.side() : has;
        return has != null && has.equals(side) ? given : tokens.handleOf(side == null ? tls.client() : side);
    }
}
