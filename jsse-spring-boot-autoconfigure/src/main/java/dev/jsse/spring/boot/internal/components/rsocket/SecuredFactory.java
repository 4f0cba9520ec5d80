package dev.jsse.spring.boot.internal.components.rsocket;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.SslContext;
import io.rsocket.SocketAcceptor;
import io.rsocket.core.RSocketServer;
import io.rsocket.transport.ServerTransport;
import io.rsocket.transport.netty.server.CloseableChannel;
import io.rsocket.transport.netty.server.TcpServerTransport;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.boot.rsocket.netty.NettyRSocketServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.tcp.TcpServer;

/**
 * Puts a side into the transport of Boot's server factory. The factory itself takes only a bundle's managers and lists,
 * which carry neither the rest of the policy nor the end of sessions.
 */
final class SecuredFactory {

    private SecuredFactory() {}

    /** The side is chosen as the server is made, after every setter. With none, the server is Boot's. */
    static Object of(Object bean, Function<PrivateAccess, Optional<TlsSide>> choice) {
        PrivateAccess factory = PrivateAccess.of(bean);
        return BeanProxies.around(bean, call -> {
            if (call.getMethod().getName().equals("create")
                    && call.getArguments()[0] instanceof SocketAcceptor acceptor) {
                Optional<TlsSide> side = choice.apply(factory);
                if (side.isPresent()) {
                    RSocketServer server = RSocketServer.create(acceptor);
                    factory.invoke("configureServer", server);
                    return new NettyRSocketServer(
                            server.bind(transport(factory, side.get())), (Duration) factory.get("lifecycleTimeout"));
                }
            }
            return call.proceed();
        });
    }

    @SuppressWarnings("unchecked") // Both of the factory's transports give this channel.
    private static ServerTransport<CloseableChannel> transport(PrivateAccess factory, TlsSide side) {
        Object ssl = factory.get("ssl");
        factory.set("ssl", null);
        Object transport = Objects.requireNonNull(factory.invoke("createTransport"));
        factory.set("ssl", ssl);

        SslContext context = NettyContexts.server(side, false);
        PrivateAccess state = PrivateAccess.of(transport);
        state.set(
                "server",
                transport instanceof TcpServerTransport
                        ? state.require("server", TcpServer.class).secure(spec -> spec.sslContext(context))
                        : state.require("server", HttpServer.class).secure(spec -> spec.sslContext(context)));
        return (ServerTransport<CloseableChannel>) transport;
    }
}
