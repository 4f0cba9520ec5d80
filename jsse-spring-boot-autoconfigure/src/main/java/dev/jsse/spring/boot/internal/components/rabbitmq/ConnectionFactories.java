package dev.jsse.spring.boot.internal.components.rabbitmq;

import com.rabbitmq.client.SslContextFactory;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.Routes;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.rabbit.connection.AbstractRoutingConnectionFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.connection.LocalizedQueueConnectionFactory;
import org.springframework.amqp.rabbit.connection.RabbitAccessor;
import org.springframework.util.ClassUtils;

/** Secures each AMQP 0.9.1 connection factory that a bean holds, also one that is no bean itself. */
record ConnectionFactories(TlsComponent tls, Routes routes) implements TlsClientAdapter {

    ConnectionFactories(Exemptions exemptions) {
        this(
                exemptions.tls(),
                new Routes(
                        exemptions,
                        ConnectionFactory.class,
                        AbstractRoutingConnectionFactory.class.getName(),
                        "createConnection",
                        "determineTargetConnectionFactory"));
    }

    @Override
    public List<Class<?>> types() {
        return List.of(ConnectionFactory.class, com.rabbitmq.client.ConnectionFactory.class);
    }

    @Override
    public List<Class<?>> eagerTypes() {
        return List.of(ConnectionFactory.class, com.rabbitmq.client.ConnectionFactory.class, RabbitAccessor.class);
    }

    @Override
    public List<String> holderPackages() {
        return List.of("org.springframework.amqp.rabbit.");
    }

    @Override
    public void secure(Object client, ClientBean bean) {
        routes.refuseIfHidden(client, bean);
        if (client instanceof LocalizedQueueConnectionFactory) {
            throw tls.error(
                    "This component can't secure the factories that the LocalizedQueueConnectionFactory in " + bean
                            + " makes for each node.",
                    "Give it TLS yourself, and name the bean in " + tls + ".except.");
        }
        if (!(client instanceof com.rabbitmq.client.ConnectionFactory factory)) {
            return;
        }
        if (!factory.isSSL() && factory.getSocketFactory() == null) {
            factory.useSslProtocol(tls.client().sslContext());
        }
        requireOurContext(factory, bean);
        if (hasNetty(factory)) {
            NettyTls.install(tls, factory, bean, () -> requireOurContext(factory, bean));
        }
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return client instanceof com.rabbitmq.client.ConnectionFactory factory
                ? ourContextIn(factory, bean) != null && (!hasNetty(factory) || NettyTls.isOn(factory))
                : routes.willBeFollowed(client, bean);
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        return routes.follow(exposed, bean);
    }

    @Override
    public String advice() {
        return "Use CachingConnectionFactory.";
    }

    @Override
    public boolean canSecureLate() {
        return true;
    }

    @Override
    public boolean canExceptBootBeans() {
        return false;
    }

    /** Blocking connections take the socket factory, and NIO takes the context. Each may be another one of ours. */
    private @Nullable SSLContext ourContextIn(com.rabbitmq.client.ConnectionFactory factory, ClientBean bean) {

        SSLContext context = PrivateAccess.field(factory, "sslContextFactory") instanceof SslContextFactory contexts
                ? contexts.create(bean.name())
                : null;
        return Exemptions.isOurs(context) && Exemptions.isOurs(factory.getSocketFactory()) ? context : null;
    }

    private SSLContext requireOurContext(com.rabbitmq.client.ConnectionFactory factory, ClientBean bean) {
        SSLContext context = ourContextIn(factory, bean);
        if (context == null) {
            throw tls.conflict("The application's SSLContext or socket factory in " + bean, BootRabbit.SUBJECT);
        }
        return context;
    }

    private static boolean hasNetty(com.rabbitmq.client.ConnectionFactory factory) {
        return ClassUtils.isPresent(
                        "io.netty.handler.ssl.SslContext", factory.getClass().getClassLoader())
                && ClassUtils.hasMethod(factory.getClass(), "netty");
    }
}
