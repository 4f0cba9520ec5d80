package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.components.common.SecuringProcessor;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import io.grpc.ManagedChannel;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.grpc.client.ChannelCredentialsProvider;
import org.springframework.grpc.client.CompositeGrpcChannelFactory;
import org.springframework.grpc.client.DefaultGrpcChannelFactory;
import org.springframework.grpc.client.GrpcChannelFactory;
import org.springframework.grpc.client.NettyGrpcChannelFactory;
import org.springframework.grpc.client.ShadedNettyGrpcChannelFactory;
import org.springframework.grpc.client.VirtualTargets;

/** Gives each channel factory our credentials. gRPC lets no customizer change a builder that has credentials. */
final class ChannelFactories extends SecuringProcessor {

    private static final String SUBJECT = "gRPC's channels";

    private final ConfigurableApplicationContext application;
    private final Set<Object> made = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    ChannelFactories(ConfigurableApplicationContext application) {
        super("grpc-client", application.getBeanFactory());
        this.application = application;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!(bean instanceof GrpcChannelFactory)) {
            return bean;
        }
        shown(name);
        if (bean instanceof CompositeGrpcChannelFactory) {
            return bean;
        }
        boolean inProcess = InProcess.is(bean, DefaultGrpcChannelFactory.class);
        if (!inProcess) {
            secure(bean, name);
        }
        return BeanProxies.around(bean, call -> {
            if (!inProcess && call.getMethod().getName().equals("setCredentialsProvider")) {
                throw tls.conflict("A call of setCredentialsProvider on " + named(name), SUBJECT);
            }
            Object result = call.proceed();
            if (result instanceof ManagedChannel) {
                made.add(result);
            }
            return result;
        });
    }

    private void secure(Object bean, String name) {
        boolean shaded = bean.getClass() == ShadedNettyGrpcChannelFactory.class;
        if (!shaded && bean.getClass() != NettyGrpcChannelFactory.class) {
            throw tls.error(
                    "It can't secure " + named(name) + ", a " + bean.getClass().getName() + ".",
                    "Use Spring gRPC's own factory for Netty, or turn the component off.");
        }
        PrivateAccess factory = PrivateAccess.of(tls, bean);
        String provider = factory.require("credentials", ChannelCredentialsProvider.class)
                .getClass()
                .getName();
        if (!provider.startsWith("org.springframework.")) {
            throw tls.conflict("The application's ChannelCredentialsProvider in " + named(name), SUBJECT);
        }
        ChannelSettings settings = new ChannelSettings(application);
        ((DefaultGrpcChannelFactory<?>) bean).setCredentialsProvider(channel -> {
            settings.checkTarget(
                    channel, factory.require("targets", VirtualTargets.class).getTarget(channel));
            TlsSide side = settings.sideOf(channel);
            return shaded ? ShadedNetty.channelCredentials(side) : PlainNetty.channelCredentials(side);
        });
    }

    @Override
    protected void review() {
        checkParents(List.of(GrpcChannelFactory.class));
        if (requireShown(GrpcChannelFactory.class).isEmpty()) {
            tls.warnNotReached("a gRPC channel that no GrpcChannelFactory bean makes");
        }
        singletons(ManagedChannel.class).forEach((name, channel) -> {
            if (!made.contains(channel)) {
                tls.warnOfOwnBean(name);
            }
        });
    }
}
