package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Meets each {@code Environment} once it is built, when the application's customizers have had their say. It
 * secures those for AMQP 1.0, and checks those for streams, which have copied their settings by then.
 */
final class Environments implements TlsClientAdapter {

    private static final List<String> TYPES =
            List.of("com.rabbitmq.stream.Environment", "com.rabbitmq.client.amqp.Environment");
    private static final String GENERIC_AMQP = "org.springframework.amqp.client.AmqpConnectionFactory";

    private final Set<Object> streamContexts = ConcurrentHashMap.newKeySet();

    private final ConfigurableListableBeanFactory beans;
    private final TlsComponent tls;

    Environments(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.tls = TlsComponent.of("rabbitmq", beans);
    }

    /** Notes a Netty context as the component's own. */
    <T> T note(T context) {
        streamContexts.add(context);
        return context;
    }

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(TYPES, beans.getBeanClassLoader());
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return bean.isPostProcessed();
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        PrivateAccess environment = PrivateAccess.of(bean.instance());
        switch (bean.instance().getClass().getName()) {
            case "com.rabbitmq.stream.impl.StreamEnvironment" -> secureStreams(environment, bean);
            case "com.rabbitmq.client.amqp.impl.AmqpEnvironment" -> secureAmqp1(environment, bean);
            default -> tls.warnNotReached(bean.toString());
        }
        return exposed;
    }

    @Override
    public boolean canExceptBootBeans() {
        return false;
    }

    @Override
    public void checkBeforeStart() {
        for (Class<?> type : BootVersions.present(List.of(GENERIC_AMQP), beans.getBeanClassLoader())) {
            Stream.of(beans.getBeanNamesForType(type, true, false))
                    .forEach(name -> tls.warnNotReached("the generic AMQP 1.0 client in the bean '" + name + "'"));
        }
    }

    private void secureStreams(PrivateAccess environment, ClientBean bean) {
        Object context = PrivateAccess.of(environment.require("clientParametersPrototype", Object.class))
                .get("sslContext");
        if (context == null) {
            throw tls.error(
                    "The stream client in " + bean + " is built for plain text.",
                    "Use Boot's, or give its builder tls().sslContext(NettyContexts.client(side, false)).");
        }
        if (!streamContexts.contains(context)) {
            if (bean.isFromBoot()) {
                throw tls.conflict("The application's SslContext in " + bean, BootRabbit.SUBJECT);
            }
            tls.warnOfOwnBean(bean.name());
        }
    }

    private void secureAmqp1(PrivateAccess environment, ClientBean bean) {
        PrivateAccess connection = PrivateAccess.of(environment.require("connectionSettings", Object.class));
        Object tlsSettings = connection.require("tlsSettings", Object.class);
        PrivateAccess settings = PrivateAccess.of(tlsSettings);
        SSLContext ours = tls.client().sslContext();
        Object given = settings.get("sslContext");
        if (given != null && given.getClass() != ours.getClass()) {
            throw tls.conflict("The application's SSLContext in " + bean, BootRabbit.SUBJECT);
        }
        if (given == null) {
            for (String field : List.of("ciphers", "namedGroups", "sslEngineCustomizer")) {
                // Older clients lack these settings, and so their setters.
                if (ClassUtils.hasAtLeastOneMethodWithName(tlsSettings.getClass(), field)
                        && settings.get(field) != null) {
                    throw tls.conflict("The application's " + field + " in " + bean, BootRabbit.SUBJECT);
                }
            }
            settings.set("sslContext", ours);
        }
        settings.set("enabled", true);
    }
}
