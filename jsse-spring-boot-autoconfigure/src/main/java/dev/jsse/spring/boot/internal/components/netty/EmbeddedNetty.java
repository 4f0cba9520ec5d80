package dev.jsse.spring.boot.internal.components.netty;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.boot.BootLines;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.SslContext;
import java.security.KeyStore;
import java.util.List;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.server.HttpServer;

/** Puts a context into Boot's Reactor Netty. */
public final class EmbeddedNetty {

    private EmbeddedNetty() {}

    public static void secure(ConfigurableWebServerFactory factory, TlsSide side, String bundle, KeyStore empty) {
        // Boot first builds a context of its own from the bundle, which ours replaces. With tcnative that would fail on
        // a suite that BoringSSL lacks, and native code would hold on to our managers. So its bundle is an empty one.
        factory.setSslBundles(new DefaultSslBundleRegistry(bundle, SslBundle.of(SslStoreBundle.of(empty, "", empty))));
        BootLines.addCustomizer(factory, "addServerCustomizers", HttpServer.class, server -> {
            SslContext context = NettyContexts.server(
                    side, List.of(server.configuration().protocols()).contains(HttpProtocol.H2));
            return server.secure(spec -> spec.sslContext(context));
        });
    }
}
