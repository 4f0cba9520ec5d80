package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.context.ConfigurableApplicationContext;

/** Boot's {@code spring.kafka} properties, from which applications and other starters also build clients by hand. */
final class BootKafka {

    private static final List<String> TYPES = List.of(
            "org.springframework.boot.kafka.autoconfigure.KafkaProperties",
            "org.springframework.boot.autoconfigure.kafka.KafkaProperties");
    private static final List<String> ROLES = List.of("producer.", "consumer.", "admin.", "streams.");

    private static final String STREAM = "spring.cloud.stream.";

    /** A key of Kafka's own in one of the maps of a binder or a binding. */
    private static final Pattern OF_BINDER = Pattern.compile(
            "(?i)(?:bindings\\.([^.]+))?.*?\\.(?:configuration|(?:consumer|producer)-?properties)\\.(.+)");

    private final TlsComponent tls;
    private final BootProperties boot;

    BootKafka(ConfigurableApplicationContext application) {
        this.tls = TlsComponent.of("kafka", application.getBeanFactory());
        this.boot = new BootProperties(application.getEnvironment());
    }

    static List<Class<?>> propertiesTypes(@Nullable ClassLoader loader) {
        return BootVersions.present(TYPES, loader);
    }

    static boolean isProperties(Object bean) {
        return TYPES.contains(bean.getClass().getName());
    }

    void check() {
        Stream.concat(Stream.of("", "template.admin."), ROLES.stream()).forEach(role -> {
            String prefix = "spring.kafka." + role;
            boot.refuse(tls, prefix + "ssl", ClientSettings.SUBJECT);
            String protocol = boot.value(prefix + ClientSettings.PROTOCOL);
            if (!protocol.isEmpty()) {
                ClientSettings.check(tls, Map.of(ClientSettings.PROTOCOL, protocol), key -> prefix + key);
            }
            ClientSettings.check(tls, boot.below(prefix + "properties"), key -> prefix + "properties." + key);
        });
    }

    /** Spring Cloud Stream lays these settings over Boot's. All binders see the keys of all bindings. */
    void checkBinder() {
        check();
        boot.below(STREAM + "kafka").forEach((key, value) -> {
            Matcher setting = OF_BINDER.matcher(key);
            if (setting.matches() && !isOfExceptedBinder(setting.group(1))) {
                ClientSettings.checkOverrides(tls, Map.of(setting.group(2), value), unused -> STREAM + "kafka." + key);
            }
        });
    }

    private boolean isOfExceptedBinder(@Nullable String binding) {
        String binder = boot.below(STREAM + "bindings").get(binding + ".binder");
        return tls.exceptedBeans().contains(binder != null ? binder : boot.value(STREAM + "default-binder"));
    }

    void secure(Object bean, Function<Map<?, ?>, Map<String, String>> additions) {
        amend(bean, (role, settings) -> additions.apply(settings));
    }

    /**
     * Adds to each role's own map, which has the last word in {@code buildProducerProperties} and its kin.
     *
     * @param additions gets a role's prefix, such as {@code producer.}, and its settings
     */
    static void amend(Object bean, BiFunction<String, Map<?, ?>, Map<String, String>> additions) {
        BeanWrapper properties = new BeanWrapperImpl(bean);
        for (String role : ROLES) {
            Map<String, String> all = new HashMap<>();
            for (String level : List.of("", role)) {
                if (properties.getPropertyValue(level + ClientSettings.PROTOCOL) instanceof String protocol
                        && !protocol.isBlank()) {
                    all.put(ClientSettings.PROTOCOL, protocol);
                }
                all.putAll(mapAt(properties, level));
            }
            mapAt(properties, role).putAll(additions.apply(role, all));
        }
    }

    @SuppressWarnings("unchecked")
    private static Map<String, String> mapAt(BeanWrapper properties, String level) {
        return (Map<String, String>) Objects.requireNonNull(properties.getPropertyValue(level + "properties"));
    }
}
