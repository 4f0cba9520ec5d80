package dev.jsse.spring.boot.internal.components.rabbitmq;

import com.rabbitmq.client.SslContextFactory;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.common.ChangeableClients;
import dev.jsse.spring.boot.internal.components.common.ExceptedBeans;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.SslContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.net.SocketFactory;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.rabbit.config.AbstractRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.connection.AbstractConnectionFactory;
import org.springframework.amqp.rabbit.connection.AbstractRoutingConnectionFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.connection.RabbitAccessor;
import org.springframework.amqp.rabbit.core.RabbitAdmin;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Secures each AMQP 0.9.1 connection factory that a bean holds, also one that is no bean itself. */
final class ConnectionFactories extends ChangeableClients {

    ConnectionFactories(ConfigurableListableBeanFactory beans) {
        super("rabbitmq", beans);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        guard(bean, name);
        return bean;
    }

    @Override
    protected void review() {
        checkParents(List.of(ConnectionFactory.class));
        guardAgain(List.of(ConnectionFactory.class, com.rabbitmq.client.ConnectionFactory.class, RabbitAccessor.class));
    }

    @Override
    protected @Nullable Plan planFor(Object bean, String name) {
        PrivateAccess state = PrivateAccess.of(tls, bean);
        if (bean instanceof com.rabbitmq.client.ConnectionFactory factory) {
            return Plan.of(() -> secureClient(factory, name));
        } else if (bean instanceof AbstractConnectionFactory factory) {
            return Plan.holding(
                    Arrays.asList(factory.getRabbitConnectionFactory(), factory.getPublisherConnectionFactory()));
        } else if (bean instanceof AbstractRoutingConnectionFactory) {
            Map<?, ?> routes = state.require("targetConnectionFactories", Map.class);
            List<@Nullable Object> targets = new ArrayList<>(routes.values());
            targets.add(state.get("defaultTargetConnectionFactory"));
            return Plan.holding(targets);
        } else if (bean instanceof ConnectionFactory) {
            return Plan.of(() -> {
                throw tls.error(
                        "It can't secure the " + bean.getClass().getName() + " in " + named(name) + ".",
                        "Use CachingConnectionFactory. Or name the bean in " + tls + "." + ExceptedBeans.KEY
                                + ", and give it TLS yourself.");
            });
        } else if (bean instanceof RabbitAccessor || bean instanceof AbstractRabbitListenerContainerFactory) {
            return Plan.holding(Collections.singleton(state.get("connectionFactory")));
        } else if (bean instanceof RabbitAdmin admin) {
            return Plan.holding(Collections.singleton(admin.getRabbitTemplate()));
        }
        return null;
    }

    private void secureClient(com.rabbitmq.client.ConnectionFactory factory, String name) {
        SSLContext ours = tls.client().sslContext();
        if (!factory.isSSL() && factory.getSocketFactory() == null) {
            factory.useSslProtocol(ours);
        }
        // Blocking connections take the socket factory, even a plain one, and NIO takes the context. Each may be
        // that of another context of ours.
        PrivateAccess state = PrivateAccess.of(tls, factory);
        SSLContext context =
                state.get("sslContextFactory") instanceof SslContextFactory contexts ? contexts.create(name) : null;
        SocketFactory sockets = factory.getSocketFactory();
        if (context == null
                || context.getClass() != ours.getClass()
                || sockets == null
                || sockets.getClass() != ours.getSocketFactory().getClass()) {
            throw tls.conflict("The application's SSLContext or socket factory in " + named(name), BootRabbit.SUBJECT);
        }
        if (state.has("netty") && state.require("netty", Boolean.class)) {
            OnNetty.secure(tls, factory, context, name);
        }
    }

    /** On Netty the client ignores all of the above, and sends plain text. Apart, because Netty may be absent. */
    private record OnNetty(SslContext context) implements Function<String, SslContext> {

        static void secure(
                TlsComponent tls, com.rabbitmq.client.ConnectionFactory factory, SSLContext context, String name) {
            Object given = PrivateAccess.of(tls, factory.netty()).get("sslContextFactory");
            if (given == null && context.equals(tls.client().sslContext())) {
                factory.netty().sslContextFactory(new OnNetty(NettyContexts.client(tls.client(), false)));
            } else if (!(given instanceof OnNetty)) {
                throw tls.conflict("The application's TLS for Netty in " + named(name), BootRabbit.SUBJECT);
            }
        }

        @Override
        public SslContext apply(String connection) {
            return context;
        }
    }
}
