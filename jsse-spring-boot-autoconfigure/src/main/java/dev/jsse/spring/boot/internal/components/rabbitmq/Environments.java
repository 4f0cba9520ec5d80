package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Meets each {@code Environment} once it is built, when the application's customizers have had their say. It
 * secures those for AMQP 1.0, and checks those for streams, which have copied their settings by then.
 */
final class Environments implements TlsClientAdapter {

    private static final List<String> TYPES =
            List.of("com.rabbitmq.stream.Environment", "com.rabbitmq.client.amqp.Environment");
    private static final String STREAMS = "com.rabbitmq.stream.impl.StreamEnvironment";
    private static final String AMQP_1 = "com.rabbitmq.client.amqp.impl.AmqpEnvironment";

    private final ConfigurableListableBeanFactory beans;
    private final TlsComponent tls;

    Environments(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.tls = TlsComponent.of("rabbitmq", beans);
    }

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(TYPES, beans.getBeanClassLoader());
    }

    @Override
    public List<String> holderPackages() {
        return List.of(
                "org.springframework.rabbit.stream.",
                "org.springframework.amqp.rabbitmq.",
                "com.rabbitmq.client.amqp.impl.AmqpConnectionBuilder");
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return bean.isPostProcessed() && (PrivateAccess.isA(client, STREAMS) || PrivateAccess.isA(client, AMQP_1));
    }

    @Override
    public void secure(Object client, ClientBean bean) {
        if (PrivateAccess.isA(client, STREAMS)) {
            checkStreams(PrivateAccess.of(client), bean);
        } else if (PrivateAccess.isA(client, AMQP_1)
                && (client.equals(bean.instance()) || !new Exemptions(tls, beans).isBean(client))) {
            secureAmqp1(PrivateAccess.of(client), bean, client.equals(bean.instance()));
        }
    }

    @Override
    public boolean isOpaqueWrapper(Object replacement) {
        return true;
    }

    @Override
    public boolean canExceptBootBeans() {
        return false;
    }

    private void checkStreams(PrivateAccess environment, ClientBean bean) {
        Object context = PrivateAccess.of(environment.require("clientParametersPrototype", Object.class))
                .get("sslContext");
        if (context == null) {
            throw tls.error(
                    "The stream client in " + bean + " is built for plain text.",
                    "Use Boot's, or give its builder tls().sslContext(NettyContexts.client(side, false)).");
        }
        if (!Exemptions.isOurs(context)) {
            throw tls.conflict("The application's SslContext in " + bean, BootRabbit.SUBJECT);
        }
    }

    private void secureAmqp1(PrivateAccess environment, ClientBean bean, boolean isBean) {
        PrivateAccess connection = PrivateAccess.of(environment.require("connectionSettings", Object.class));
        Object tlsSettings = connection.require("tlsSettings", Object.class);
        PrivateAccess settings = PrivateAccess.of(tlsSettings);

        Object given = settings.get("sslContext");
        if (given != null && !Exemptions.isOurs(given)) {
            throw tls.conflict("The application's SSLContext in " + bean, BootRabbit.SUBJECT);
        }
        if (given == null && !isBean) {
            throw tls.error(
                    "This component can't secure " + bean + ", which has copied the settings of its own Environment.",
                    "Make the Environment a bean, or name this bean in " + tls + ".except.");
        }
        if (given == null) {
            for (String field : List.of("ciphers", "namedGroups", "sslEngineCustomizer")) {
                // Older clients lack these settings, and so their setters.
                if (ClassUtils.hasAtLeastOneMethodWithName(tlsSettings.getClass(), field)
                        && settings.get(field) != null) {
                    throw tls.conflict("The application's " + field + " in " + bean, BootRabbit.SUBJECT);
                }
            }
            settings.set("sslContext", tls.client().sslContext());
        }
        settings.set("enabled", true);
    }
}
