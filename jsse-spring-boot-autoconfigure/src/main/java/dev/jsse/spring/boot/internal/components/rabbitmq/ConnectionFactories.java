package dev.jsse.spring.boot.internal.components.rabbitmq;

import com.rabbitmq.client.SslContextFactory;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.common.Mocks;
import dev.jsse.spring.boot.internal.components.common.ParentBeans;
import dev.jsse.spring.boot.internal.components.common.PrivateState;
import dev.jsse.spring.boot.internal.components.common.SecuringProcessor;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.SslContext;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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
final class ConnectionFactories extends SecuringProcessor {

    /** What was secured while the application started. */
    private final Map<String, Object> seen = new ConcurrentHashMap<>();

    ConnectionFactories(ConfigurableListableBeanFactory beans) {
        super("rabbitmq", beans);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (secure(bean, name) && !isRunning()) {
            seen.put(name, bean);
        }
        return bean;
    }

    @Override
    protected void review() {
        ParentBeans.check("rabbitmq", beans, List.of(ConnectionFactory.class));
        // No post-processor is shown a bean that was made early, or registered ready-made.
        List.of(ConnectionFactory.class, com.rabbitmq.client.ConnectionFactory.class, RabbitAccessor.class)
                .forEach(type -> singletons(type).forEach(seen::putIfAbsent));
        Map.copyOf(seen).forEach((name, bean) -> secure(bean, name));
        seen.clear();
    }

    /** Returns whether the bean is one of RabbitMQ's. */
    private boolean secure(@Nullable Object bean, String name) {
        try {
            return secureReal(bean, name);
        } catch (RuntimeException e) {
            // A test's mock has no settings, and connects to nothing.
            if (bean != null && Mocks.isMock(bean)) {
                return false;
            }
            throw e;
        }
    }

    private boolean secureReal(@Nullable Object bean, String name) {
        if (bean instanceof com.rabbitmq.client.ConnectionFactory factory) {
            secureClient(factory, name);
        } else if (bean instanceof AbstractConnectionFactory factory) {
            secureClient(factory.getRabbitConnectionFactory(), name);
            secure(factory.getPublisherConnectionFactory(), name);
        } else if (bean instanceof AbstractRoutingConnectionFactory) {
            PrivateState router = new PrivateState(tls, bean);
            Map<?, ?> targets = router.require("targetConnectionFactories", Map.class);
            targets.values().forEach(target -> secure(target, name));
            secure(router.get("defaultTargetConnectionFactory"), name);
        } else if (bean instanceof ConnectionFactory) {
            throw tls.error(
                    "It can't secure the " + bean.getClass().getName() + " in " + named(name) + ".",
                    "Use CachingConnectionFactory, or turn the component off.");
        } else if (bean instanceof RabbitAccessor || bean instanceof AbstractRabbitListenerContainerFactory) {
            secure(new PrivateState(tls, bean).get("connectionFactory"), name);
        } else if (bean instanceof RabbitAdmin admin) {
            secure(admin.getRabbitTemplate(), name);
        } else {
            return false;
        }
        return true;
    }

    private void secureClient(com.rabbitmq.client.ConnectionFactory factory, String name) {
        SSLContext ours = tls.client().sslContext();
        if (!factory.isSSL() && factory.getSocketFactory() == null) {
            factory.useSslProtocol(ours);
        }
        // Blocking connections take the socket factory, even a plain one, and NIO takes the context. Each may be that
        // of
        // another context of ours.
        PrivateState state = new PrivateState(tls, factory);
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
            Object given = new PrivateState(tls, factory.netty()).get("sslContextFactory");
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
