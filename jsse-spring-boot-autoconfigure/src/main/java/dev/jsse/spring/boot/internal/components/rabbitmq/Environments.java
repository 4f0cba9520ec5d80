package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.common.ExceptedBeans;
import dev.jsse.spring.boot.internal.components.common.SecuringProcessor;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Meets each {@code Environment} once it is built, when the application's customizers have had their say. It
 * secures those for AMQP 1.0, and checks those for streams, which have copied their settings by then.
 */
final class Environments extends SecuringProcessor {

    private static final List<String> TYPES =
            List.of("com.rabbitmq.stream.Environment", "com.rabbitmq.client.amqp.Environment");
    private static final String GENERIC_AMQP = "org.springframework.amqp.client.AmqpConnectionFactory";

    private final Set<Object> streamContexts = ConcurrentHashMap.newKeySet();

    Environments(ConfigurableListableBeanFactory beans) {
        super("rabbitmq", beans);
    }

    /** Notes a Netty context as the component's own. */
    <T> T note(T context) {
        streamContexts.add(context);
        return context;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        switch (bean.getClass().getName()) {
            case "com.rabbitmq.stream.impl.StreamEnvironment" -> secureStreams(PrivateAccess.of(tls, bean), name);
            case "com.rabbitmq.client.amqp.impl.AmqpEnvironment" -> secureAmqp1(PrivateAccess.of(tls, bean), name);
            default -> {
                return bean;
            }
        }
        shown(name);
        return bean;
    }

    @Override
    protected void review() {
        for (Class<?> type : BootVersions.present(TYPES, beans.getBeanClassLoader())) {
            singletons(type).forEach((name, bean) -> {
                if (!bean.getClass().getName().matches("com\\.rabbitmq\\..*\\.impl\\.(Stream|Amqp)Environment")) {
                    tls.warnNotReached(named(name));
                } else if (!isExcepted(name)) {
                    requireShown(name);
                }
            });
        }
        for (Class<?> type : BootVersions.present(List.of(GENERIC_AMQP), beans.getBeanClassLoader())) {
            Stream.of(beans.getBeanNamesForType(type, true, false))
                    .forEach(name -> tls.warnNotReached("the generic AMQP 1.0 client in " + named(name)));
        }
    }

    private boolean isExcepted(String name) {
        refuseToExceptBoots(name);
        return ExceptedBeans.includes(tls, name);
    }

    private void secureStreams(PrivateAccess environment, String name) {
        if (isExcepted(name)) {
            return;
        }
        Object context = PrivateAccess.of(tls, environment.require("clientParametersPrototype", Object.class))
                .get("sslContext");
        if (context == null) {
            throw tls.error(
                    "The stream client in " + named(name) + " is built for plain text.",
                    "Use Boot's, or give its builder tls().sslContext(NettyContexts.client(side, false)).");
        }
        if (!streamContexts.contains(context)) {
            if (isFromBoot(name)) {
                throw tls.conflict("The application's SslContext in " + named(name), BootRabbit.SUBJECT);
            }
            tls.warnOfOwnBean(name);
        }
    }

    private void secureAmqp1(PrivateAccess environment, String name) {
        if (isExcepted(name)) {
            return;
        }
        PrivateAccess connection = PrivateAccess.of(tls, environment.require("connectionSettings", Object.class));
        PrivateAccess settings = PrivateAccess.of(tls, connection.require("tlsSettings", Object.class));
        SSLContext ours = tls.client().sslContext();
        Object given = settings.get("sslContext");
        if (given != null && given.getClass() != ours.getClass()) {
            throw tls.conflict("The application's SSLContext in " + named(name), BootRabbit.SUBJECT);
        }
        if (given == null) {
            for (String field : List.of("ciphers", "namedGroups", "sslEngineCustomizer")) {
                if (settings.has(field) && settings.get(field) != null) {
                    throw tls.conflict("The application's " + field + " in " + named(name), BootRabbit.SUBJECT);
                }
            }
            settings.set("sslContext", ours);
        }
        settings.set("enabled", true);
    }
}
