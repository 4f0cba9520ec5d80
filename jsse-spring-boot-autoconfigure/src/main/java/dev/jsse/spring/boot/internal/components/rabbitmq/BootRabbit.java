package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.StringUtils;

/**
 * Has Boot choose the ports for TLS, and build its factory on our context. Any other context that a factory then has
 * must be the application's.
 */
final class BootRabbit implements BeanPostProcessor {

    static final String SUBJECT = "RabbitMQ's TLS";

    private static final List<String> PACKAGES =
            List.of("org.springframework.boot.rabbitmq.autoconfigure.", "org.springframework.boot.autoconfigure.amqp.");
    private static final String AMQP_1_PROPERTIES =
            "org.springframework.boot.amqp.rabbitmq.autoconfigure.AmqpRabbitProperties";
    private static final int AMQP_TLS_PORT = 5671;
    private static final int STREAM_TLS_PORT = 5551;

    private final TlsComponent tls;
    private final BootProperties boot;
    private final List<Class<?>> properties;
    private final List<Class<?>> details;

    BootRabbit(ConfigurableApplicationContext application) {
        ConfigurableListableBeanFactory beans = application.getBeanFactory();
        this.tls = TlsComponent.of("rabbitmq", beans);
        this.boot = new BootProperties(application.getEnvironment());
        this.properties = present("RabbitProperties", beans);
        this.details = present("RabbitConnectionDetails", beans);
    }

    void check() {
        boot.refuse(tls, "spring.rabbitmq.ssl", SUBJECT, "enabled", "verify-hostname", "validate-server-certificate");
        boot.refuse(tls, "spring.rabbitmq.stream.ssl", SUBJECT, "enabled");
        boot.refuse(tls, "spring.amqp.rabbitmq.ssl", SUBJECT);
        for (String key : List.of("spring.rabbitmq.addresses", "spring.amqp.rabbitmq.address")) {
            if (boot.list(key).stream()
                    .anyMatch(address -> StringUtils.startsWithIgnoreCase(address.strip(), "amqp://"))) {
                throw tls.conflict("An amqp:// address in " + key, SUBJECT);
            }
        }
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (properties.stream().anyMatch(type -> type.isInstance(bean))) {
            BeanWrapper values = new BeanWrapperImpl(bean);
            values.setPropertyValue("ssl.enabled", true);
            if (values.getPropertyValue("addresses") instanceof List<?> addresses) {
                // Boot 3.5 chooses their default port as they are set.
                values.setPropertyValue("addresses", addresses);
            }
            if (boot.value("spring.rabbitmq.stream.port").isEmpty()) {
                values.setPropertyValue("stream.port", STREAM_TLS_PORT);
            }

        } else if (bean.getClass().getName().equals(AMQP_1_PROPERTIES)
                && boot.value("spring.amqp.rabbitmq.port").isEmpty()) {
            new BeanWrapperImpl(bean).setPropertyValue("port", AMQP_TLS_PORT);
        } else if (details.stream().anyMatch(type -> type.isInstance(bean))) {
            SslBundle bundle = bundleFor(BootVersions.get(bean, "getSslBundle"), name);
            return BeanProxies.around(
                    bean, call -> call.getMethod().getName().equals("getSslBundle") ? bundle : call.proceed());
        }
        return bean;
    }

    private SslBundle bundleFor(@Nullable Object given, String name) {
        if (given != null && !(given instanceof TlsBundle)) {
            throw tls.conflict("The SSL bundle of the bean '" + name + "'", SUBJECT);
        }
        return TlsBundle.of(given instanceof TlsBundle own ? own.side() : tls.client());
    }

    /** Boot's type of this name, in either Boot version. */
    static List<Class<?>> present(String name, ConfigurableListableBeanFactory beans) {
        return BootVersions.present(PACKAGES.stream().map(where -> where + name).toList(), beans.getBeanClassLoader());
    }
}
