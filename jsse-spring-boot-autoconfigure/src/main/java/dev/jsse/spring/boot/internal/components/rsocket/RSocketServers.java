package dev.jsse.spring.boot.internal.components.rsocket;

import dev.jsse.TlsContext;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import io.rsocket.transport.netty.server.CloseableChannel;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.rsocket.netty.NettyRSocketServerFactory;
import org.springframework.boot.rsocket.server.RSocketServerFactory;
import org.springframework.context.ConfigurableApplicationContext;

/** Secures each server factory, and sees that no RSocket route is left on a web server without TLS. */
record RSocketServers(TlsComponent tls, ConfigurableApplicationContext application) implements TlsClientAdapter {

    static final String SUBJECT = "the RSocket server";

    private static final List<String> ON_THE_WEB_SERVER = List.of(
            "org.springframework.boot.rsocket.autoconfigure.RSocketWebSocketNettyRouteProvider",
            "org.springframework.boot.autoconfigure.rsocket.RSocketWebSocketNettyRouteProvider");

    @Override
    public List<Class<?>> types() {
        return List.of(RSocketServerFactory.class);
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return bean.isPostProcessed();
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        if (exposed.getClass() != NettyRSocketServerFactory.class) {
            throw tls.error(
                    "It can't secure " + bean + ", a " + exposed.getClass().getName() + ".",
                    "Use Boot's NettyRSocketServerFactory, or turn the component off.");
        }
        return SecuredFactory.of(exposed, factory -> {
            if (factory.get("ssl") != null) {
                throw tls.conflict("The Ssl of " + bean, SUBJECT);
            }
            return Optional.of(tls.server());
        });
    }

    @Override
    public void checkBeforeStart() {
        tls.warnOfOwnBeans(List.of(CloseableChannel.class));
        if (BootVersions.present(ON_THE_WEB_SERVER, application.getClassLoader()).stream()
                .anyMatch(route -> application.getBeanNamesForType(route).length > 0)) {
            checkWebServer();
        }
    }

    private void checkWebServer() {
        Optional<TlsContext> netty = application.getBean(TlsContexts.class).ofComponent("netty");
        BootProperties boot = new BootProperties(application.getEnvironment());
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
