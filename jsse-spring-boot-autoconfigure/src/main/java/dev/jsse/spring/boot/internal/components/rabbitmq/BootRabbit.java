package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import java.util.List;
import java.util.regex.Pattern;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.rabbit.connection.RabbitConnectionFactoryBean;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.StringUtils;

/** Has Boot choose the ports for TLS, and has its configurer give a factory our context. */
final class BootRabbit implements BeanPostProcessor {

    static final String SUBJECT = "RabbitMQ's TLS";

    private static final List<String> PACKAGES =
            List.of("org.springframework.boot.rabbitmq.autoconfigure.", "org.springframework.boot.autoconfigure.amqp.");
    private static final String AMQP_1_PROPERTIES =
            "org.springframework.boot.amqp.rabbitmq.autoconfigure.AmqpRabbitProperties";
    private static final String GENERIC_PROPERTIES = "org.springframework.boot.amqp.autoconfigure.AmqpProperties";
    private static final Pattern WITHOUT_PORT = Pattern.compile("^((?:[^/@]*@)?(?:\\[[^]]*]|[^:/@]+))(/.*)?$");
    private static final int AMQP_TLS_PORT = 5671;
    private static final int STREAM_TLS_PORT = 5551;

    private final TlsComponent tls;
    private final ConfigurableListableBeanFactory beans;
    private final BootProperties boot;
    private final List<Class<?>> properties;
    private final List<Class<?>> details;
    private final List<Class<?>> configurers;

    BootRabbit(ConfigurableApplicationContext application) {
        this.beans = application.getBeanFactory();
        this.tls = TlsComponent.of("rabbitmq", beans);
        this.boot = new BootProperties(application.getEnvironment());
        this.properties = present("RabbitProperties", beans);
        this.details = present("RabbitConnectionDetails", beans);
        this.configurers = present("RabbitConnectionFactoryBeanConfigurer", beans);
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

    void checkBinder() {
        check();
        String nodes = "spring.cloud.stream.rabbit.binder.nodes";
        if (boot.list(nodes).size() > 1) {
            throw tls.error(
                    "With " + nodes + ", the binder makes connection factories that this component can't secure.",
                    "Remove that property. Or name the binder in " + tls + ".except, and give it TLS yourself.");
        }
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (BootVersions.isAny(properties, bean)) {
            choosePorts(new BeanWrapperImpl(bean));
        } else if (takesTlsPort(bean.getClass().getName())) {
            new BeanWrapperImpl(bean).setPropertyValue("port", AMQP_TLS_PORT);
        } else if (BootVersions.isAny(details, bean)) {
            Object bundle = BootVersions.get(bean, "getSslBundle");
            if (bundle != null && !(bundle instanceof TlsBundle)) {
                throw tls.conflict("The SSL bundle of the bean '" + name + "'", SUBJECT);
            }
        } else if (BootVersions.isAny(configurers, bean)
                && BootTypes.isDefinedIn("org.springframework.", beans, name)) {
            return BeanProxies.around(bean, this::configure);
        }
        return bean;
    }

    /** Turning on {@code ssl.enabled} would choose them too, but would give each factory the JVM's trust. */
    private void choosePorts(BeanWrapper values) {
        if (values.getPropertyValue("port") == null) {
            values.setPropertyValue("port", AMQP_TLS_PORT);
        }
        if (values.getPropertyValue("addresses") instanceof List<?> addresses) {
            values.setPropertyValue(
                    "addresses",
                    addresses.stream()
                            .map(address ->
                                    WITHOUT_PORT.matcher(address.toString().strip()))
                            .map(address -> address.replaceFirst("$1:" + AMQP_TLS_PORT + "$2"))
                            .toList());
        }
        if (boot.value("spring.rabbitmq.stream.port").isEmpty()) {
            values.setPropertyValue("stream.port", STREAM_TLS_PORT);
        }
    }

    private boolean takesTlsPort(String type) {
        return switch (type) {
            case AMQP_1_PROPERTIES -> boot.value("spring.amqp.rabbitmq.port").isEmpty();
            case GENERIC_PROPERTIES ->
                boot.value("spring.amqp.port").isEmpty() && !tls.exceptedBeans().contains("amqpConnectionFactory");
            default -> false;
        };
    }

    /** Where the properties ask for TLS, the factory bean would go on to make a context with the JVM's trust. */
    private @Nullable Object configure(MethodInvocation call) throws Throwable {
        Object result = call.proceed();
        if (call.getMethod().getName().equals("configure")
                && call.getArguments()[0] instanceof RabbitConnectionFactoryBean factory) {
            factory.setUseSSL(false);
            factory.getRabbitConnectionFactory().useSslProtocol(side().sslContext());
        }
        return result;
    }

    /** Connection details may have the bundle of another context. */
    private TlsSide side() {
        Object given = beans.getBeanProvider(details.get(0)).getIfUnique();
        return given != null && BootVersions.get(given, "getSslBundle") instanceof TlsBundle own
                ? own.side()
                : tls.client();
    }

    /** Boot's type of this name, in either Boot version. */
    static List<Class<?>> present(String name, ConfigurableListableBeanFactory beans) {
        return BootVersions.present(PACKAGES.stream().map(where -> where + name).toList(), beans.getBeanClassLoader());
    }
}
