package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ConfigurableApplicationContext;

/** Gives a protocol with TLS to each of Boot's Kafka clients that has one of our bundles and names no protocol. */
record BundleProtocols(ConfigurableApplicationContext application) implements BeanPostProcessor {

    private static final List<String> DETAILS = List.of(
            "org.springframework.boot.kafka.autoconfigure.KafkaConnectionDetails",
            "org.springframework.boot.autoconfigure.kafka.KafkaConnectionDetails");

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (BootKafka.isProperties(bean) && connectsAsPropertiesSay()) {
            BootKafka.amend(
                    bean,
                    (role, settings) -> !settings.containsKey(ClientSettings.PROTOCOL) && hasOurBundle(role)
                            ? Map.of(ClientSettings.PROTOCOL, ClientSettings.protocolFor(settings))
                            : Map.of());
        }
        return bean;
    }

    /** Other connection details, such as a test container's, replace both the broker and the bundle. */
    private boolean connectsAsPropertiesSay() {
        return BootVersions.present(DETAILS, application.getClassLoader()).stream()
                .flatMap(type -> Stream.of(application.getBeanNamesForType(type, true, false)))
                .map(name -> application.getType(name, false))
                .allMatch(type -> type != null && type.getSimpleName().equals("PropertiesKafkaConnectionDetails"));
    }

    private boolean hasOurBundle(String role) {
        BootProperties boot = new BootProperties(application.getEnvironment());
        return Stream.of(role, "")
                .map(level -> boot.value("spring.kafka." + level + "ssl.bundle"))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .filter(name -> application.getBean(SslBundles.class).getBundle(name) instanceof TlsBundle)
                .isPresent();
    }
}
