package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import io.grpc.Server;
import java.net.InetSocketAddress;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.grpc.server.DefaultGrpcServerFactory;
import org.springframework.grpc.server.GrpcServerFactory;
import org.springframework.grpc.server.NettyGrpcServerFactory;
import org.springframework.grpc.server.ShadedNettyGrpcServerFactory;

/**
 * Swaps each server factory for a copy that has our credentials. A factory itself takes only managers, which carry
 * neither the policy nor the end of sessions. gRPC lets no customizer change a builder that has credentials.
 */
record ServerFactories(TlsComponent tls, ConfigurableListableBeanFactory beans) implements TlsClientAdapter {

    static final String SUBJECT = "the gRPC server";

    private static final String SERVLET = "org.springframework.boot.grpc.server.GrpcServletRegistration";

    @Override
    public List<Class<?>> types() {
        return List.of(GrpcServerFactory.class);
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return bean.isPostProcessed();
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        return InProcess.is(exposed, DefaultGrpcServerFactory.class)
                ? exposed
                : secured(tls, exposed, bean.name(), tls.server());
    }

    static Object secured(TlsComponent tls, Object bean, String name, TlsSide side) {
        boolean shaded = bean.getClass() == ShadedNettyGrpcServerFactory.class;
        if (!shaded && bean.getClass() != NettyGrpcServerFactory.class) {
            throw tls.error(
                    "It can't secure the bean '" + name + "', a "
                            + bean.getClass().getName() + ".",
                    "Use Spring gRPC's own factory for Netty, or turn the component off.");
        }
        PrivateAccess factory = PrivateAccess.of(bean);
        if (factory.get("keyManager") != null) {
            throw tls.conflict("The key manager of the bean '" + name + "'", SUBJECT);
        }
        if (factory.require("address", String.class).startsWith("unix:")) {
            throw tls.error(
                    "Spring gRPC serves a Unix socket in plain text, whatever its credentials.",
                    "Give the server a port, or turn the component off.");
        }
        return factory.copyTo(shaded ? ShadedNetty.serverFactory(side) : PlainNetty.serverFactory(side));
    }

    @Override
    public void checkBeforeStart() {
        for (Class<?> servlet : BootVersions.present(List.of(SERVLET), beans.getBeanClassLoader())) {
            if (beans.getBeanNamesForType(servlet).length > 0) {
                throw tls.error(
                        "gRPC is served by the servlet container, which this component does not secure.",
                        "Turn on that server's component instead, or set spring.grpc.server.servlet.enabled=false.");
            }
        }
        if (beans.getBeanNamesForType(GrpcServerFactory.class).length == 0) {
            beans.getBeansOfType(Server.class, false, true).forEach(this::refuseIfOnTheNetwork);
            tls.warnNotReached("a gRPC server that no GrpcServerFactory bean makes");
        }
        tls.warnOfOwnBeans(List.of(Server.class));
    }

    /** With no factory to secure, the flag can only be meant for this server. An in-process one needs no TLS. */
    private void refuseIfOnTheNetwork(String name, Object server) {
        boolean listens;
        try {
            listens = ((Server) server).getListenSockets().stream().anyMatch(InetSocketAddress.class::isInstance);
        } catch (IllegalStateException notStarted) {
            // Its kind shows only once it has started.
            listens = false;
        }
        if (listens) {
            throw tls.error(
                    "This component secures nothing: the gRPC server in the bean '" + name
                            + "' is not made by a GrpcServerFactory.",
                    "Let Spring gRPC make the server. Or give it TLS yourself, and turn this component off.");
        }
    }
}
