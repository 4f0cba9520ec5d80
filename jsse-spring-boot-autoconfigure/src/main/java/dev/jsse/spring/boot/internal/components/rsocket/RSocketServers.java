package dev.jsse.spring.boot.internal.components.rsocket;

import dev.jsse.TlsContext;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.common.SecuringProcessor;
import io.rsocket.transport.netty.server.CloseableChannel;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.rsocket.netty.NettyRSocketServerFactory;
import org.springframework.boot.rsocket.server.RSocketServerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** Secures each server factory, and sees that no RSocket route is left on a web server without TLS. */
final class RSocketServers extends SecuringProcessor {

    static final String SUBJECT = "the RSocket server";

    private static final List<String> ON_THE_WEB_SERVER = List.of(
            "org.springframework.boot.rsocket.autoconfigure.RSocketWebSocketNettyRouteProvider",
            "org.springframework.boot.autoconfigure.rsocket.RSocketWebSocketNettyRouteProvider");

    private final Environment environment;

    RSocketServers(ConfigurableApplicationContext application) {
        super("rsocket", application.getBeanFactory());
        this.environment = application.getEnvironment();
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!(bean instanceof RSocketServerFactory)) {
            return bean;
        }
        shown(name);
        if (bean.getClass() != NettyRSocketServerFactory.class) {
            throw tls.error(
                    "It can't secure " + named(name) + ", a " + bean.getClass().getName() + ".",
                    "Use Boot's NettyRSocketServerFactory, or turn the component off.");
        }
        return SecuredFactory.of(tls, bean, factory -> {
            if (factory.get("ssl") != null) {
                throw tls.conflict("The Ssl of " + named(name), SUBJECT);
            }
            return Optional.of(tls.server());
        });
    }

    @Override
    protected void review() {
        checkParents(List.of(RSocketServerFactory.class));
        requireShown(RSocketServerFactory.class);
        tls.warnOfOwnBeans(List.of(CloseableChannel.class));
        if (BootVersions.present(ON_THE_WEB_SERVER, beans.getBeanClassLoader()).stream()
                .anyMatch(route -> beans.getBeanNamesForType(route).length > 0)) {
            checkWebServer();
        }
    }

    private void checkWebServer() {
        Optional<TlsContext> netty = beans.getBean(TlsContexts.class).ofComponent("netty");
        BootProperties boot = new BootProperties(environment);
        if (netty.isEmpty() && (boot.below("server.ssl").isEmpty() || boot.is("server.ssl.enabled", false))) {
            throw tls.error(
                    "spring.rsocket.server.mapping-path puts RSocket on the web server, which has no TLS.",
                    "Turn on ssl.component.netty too, or give RSocket a port of its own.");
        }
        if (!netty.equals(Optional.of(tls.context()))) {
            tls.warnNotReached("the web server that serves spring.rsocket.server.mapping-path");
        }
    }
}
