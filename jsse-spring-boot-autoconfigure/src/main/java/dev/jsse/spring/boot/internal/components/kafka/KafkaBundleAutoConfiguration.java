package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.WarningLog;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.kafka.config.KafkaStreamsConfiguration;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.KafkaTemplate;

/** Kafka ignores a bundle until {@code security.protocol} asks for TLS. With one of ours, TLS is the default. */
@AutoConfiguration(after = KafkaTlsAutoConfiguration.class)
@ConditionalOnClass(KafkaTemplate.class)
@Conditional(KafkaBundleAutoConfiguration.NamesABundle.class)
final class KafkaBundleAutoConfiguration implements SmartInitializingSingleton {

    private final ConfigurableApplicationContext application;

    KafkaBundleAutoConfiguration(ConfigurableApplicationContext application) {
        this.application = application;
    }

    @Bean
    static BundleProtocols jsseKafkaBundleProtocols(ConfigurableApplicationContext application) {
        return new BundleProtocols(application);
    }

    @Override
    public void afterSingletonsInstantiated() {
        Map<String, Map<?, ?>> clients = new LinkedHashMap<>();
        collect(DefaultKafkaProducerFactory.class, factory -> factory.getConfigurationProperties(), clients);
        collect(DefaultKafkaConsumerFactory.class, factory -> factory.getConfigurationProperties(), clients);
        collect(KafkaAdmin.class, KafkaAdmin::getConfigurationProperties, clients);
        collect(KafkaStreamsConfiguration.class, KafkaStreamsConfiguration::asProperties, clients);
        List<String> plain = clients.keySet().stream()
                .filter(name -> {
                    Map<?, ?> settings = Objects.requireNonNull(clients.get(name));
                    return settings.get(ClientSettings.BUNDLE) instanceof TlsBundle
                            && !ClientSettings.isTls(settings.get(ClientSettings.PROTOCOL));
                })
                .toList();
        if (plain.isEmpty()) {
            return;
        }
        String problem = "The beans " + plain
                + " have an SSL bundle, but Kafka sends plain text unless security.protocol is SSL or SASL_SSL.";
        String fix = "Remove the bundle and set ssl.component.kafka.use-global-ssl-context-parameters=true,"
                + " or set spring.kafka.security.protocol.";
        String key = bundleKey(application.getEnvironment()).orElseThrow();
        // Only a protocol that is named for that very client is a choice of plain text.
        if (plain.stream()
                .anyMatch(name -> !Objects.requireNonNull(clients.get(name)).containsKey(ClientSettings.PROTOCOL))) {
            throw new TlsConfigurationException(key, problem, fix, null);
        }
        WarningLog.warn(getClass(), key + ": " + problem + " " + fix);
    }

    private <T> void collect(Class<T> type, Function<T, Map<?, ?>> settings, Map<String, Map<?, ?>> clients) {
        application.getBeansOfType(type, false, true).forEach((name, bean) -> clients.put(name, settings.apply(bean)));
    }

    private static Optional<String> bundleKey(Environment environment) {
        BootProperties boot = new BootProperties(environment);
        return Stream.of("", "producer.", "consumer.", "admin.", "streams.")
                .map(role -> "spring.kafka." + role + "ssl.bundle")
                .filter(key -> !boot.value(key).isEmpty())
                .findFirst();
    }

    static final class NamesABundle implements Condition {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return bundleKey(context.getEnvironment()).isPresent();
        }
    }
}
