package dev.jsse.spring.boot.internal.netty;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.BootLines;
import io.netty.handler.ssl.SslContext;
import java.util.List;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.server.HttpServer;

/** Puts a context into Boot's Reactor Netty. */
public final class EmbeddedNetty {

    private EmbeddedNetty() {}

    public static void secure(Object factory, TlsSide side) {
        BootLines.addCustomizer(factory, "addServerCustomizers", HttpServer.class, server -> {
            SslContext context = NettyContexts.server(
                    side, List.of(server.configuration().protocols()).contains(HttpProtocol.H2));
            return server.secure(spec -> spec.sslContext(context));
        });
    }
}
