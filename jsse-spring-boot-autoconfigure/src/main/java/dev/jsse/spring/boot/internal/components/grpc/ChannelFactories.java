package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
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
final class ChannelFactories implements TlsClientAdapter {

    private static final String SUBJECT = "gRPC's channels";

    private final TlsComponent tls;
    private final ConfigurableApplicationContext application;
    private final Set<Object> made = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    ChannelFactories(TlsComponent tls, ConfigurableApplicationContext application) {
        this.tls = tls;
        this.application = application;
    }

    @Override
    public List<Class<?>> types() {
        return List.of(GrpcChannelFactory.class, ManagedChannel.class);
    }

    @Override
    public String advice() {
        return "Make each channel with the GrpcChannelFactory bean.";
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return client instanceof ManagedChannel channel
                ? made.contains(channel) || isInProcess(channel)
                : bean.isPostProcessed();
    }

    /** A channel does not tell its transport. Only an in-process one has a fixed address and no port. */
    private static boolean isInProcess(ManagedChannel channel) {
        return channel.toString().contains("target=directaddress:")
                && channel.authority().equals("localhost");
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        if (exposed instanceof CompositeGrpcChannelFactory || exposed instanceof ManagedChannel) {
            return exposed;
        }
        boolean inProcess = InProcess.is(bean.instance(), DefaultGrpcChannelFactory.class);
        if (!inProcess) {
            setCredentials(bean.instance(), bean);
        }
        return BeanProxies.around(exposed, call -> {
            if (!inProcess && call.getMethod().getName().equals("setCredentialsProvider")) {
                throw tls.conflict("A call of setCredentialsProvider on " + bean, SUBJECT);
            }
            Object result = call.proceed();
            if (result instanceof ManagedChannel) {
                made.add(result);
            }
            return result;
        });
    }

    private void setCredentials(Object client, ClientBean bean) {
        boolean shaded = client.getClass() == ShadedNettyGrpcChannelFactory.class;
        if (!shaded && client.getClass() != NettyGrpcChannelFactory.class) {
            throw tls.error(
                    "It can't secure " + bean + ", a " + client.getClass().getName() + ".",
                    "Use Spring gRPC's own factory for Netty, or turn the component off.");
        }
        PrivateAccess factory = PrivateAccess.of(client);
        String provider = factory.require("credentials", ChannelCredentialsProvider.class)
                .getClass()
                .getName();
        if (!provider.startsWith("org.springframework.") && !provider.startsWith(ChannelFactories.class.getName())) {
            throw tls.conflict("The application's ChannelCredentialsProvider in " + bean, SUBJECT);
        }
        ChannelSettings settings = new ChannelSettings(application);
        ((DefaultGrpcChannelFactory<?>) client).setCredentialsProvider(channel -> {
            settings.checkTarget(
                    channel, factory.require("targets", VirtualTargets.class).getTarget(channel));
            TlsSide side = settings.sideOf(channel);
            return shaded ? ShadedNetty.channelCredentials(side) : PlainNetty.channelCredentials(side);
        });
    }

    @Override
    public void checkBeforeStart() {
        if (application.getBeanNamesForType(GrpcChannelFactory.class).length == 0) {
            tls.warnNotReached("a gRPC channel that no GrpcChannelFactory bean makes");
        }
    }
}
