package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.embedded.ServerHook;
import dev.jsse.spring.boot.internal.components.embedded.ServerTls;
import dev.jsse.spring.boot.internal.components.embedded.SettingsSnapshot;
import io.undertow.Undertow;
import java.net.InetSocketAddress;
import java.util.List;
import org.springframework.boot.web.server.Http2;
import org.springframework.boot.web.server.WebServer;
import org.xnio.Option;
import org.xnio.Options;

/** Boot 3.5 takes its Undertow's context straight from the bundle, but the builder's socket options beat it. */
public final class EmbeddedUndertow implements ServerHook<Undertow.Builder> {

    private static final List<Option<?>> OPTIONS = List.of(
            Options.SSL_CLIENT_AUTH_MODE,
            Options.SSL_ENABLED_PROTOCOLS,
            Options.SSL_ENABLED_CIPHER_SUITES,
            Options.SSL_ENABLED,
            Options.SSL_STARTTLS,
            Options.SSL_USE_CLIENT_MODE);

    private final ServerTls tls;

    public EmbeddedUndertow(Object factory, ServerTls tls) {
        this.tls = tls;
        if (BootVersions.get(factory, "getHttp2") instanceof Http2 http2 && http2.isEnabled()) {
            SideListeners.warnIfHttp2IsDropped(tls.side());
        }
    }

    @Override
    public void first(Undertow.Builder builder, SettingsSnapshot settings) {
        UndertowBuilders.serveDirectly(builder, tls.side().sslContext());
        UndertowBuilders.keepOcspOffIoThreads(builder, tls.side());
        for (Option<?> option : OPTIONS) {
            settings.watch(
                    "the socket option " + option.getName() + ", which server.undertow.options.socket can set too",
                    () -> UndertowBuilders.socketOptions(builder).get(option));
        }
    }

    @Override
    public void onListening(WebServer server) {
        if (BootVersions.has(server, "getUndertow")
                && BootVersions.get(server, "getUndertow") instanceof Undertow undertow) {
            undertow.getListenerInfo().stream()
                    .skip(1)
                    .map(listener -> ((InetSocketAddress) listener.getAddress()).getPort())
                    .forEach(port -> tls.warnNotReached("the application's listener on port " + port));
        }
    }
}
