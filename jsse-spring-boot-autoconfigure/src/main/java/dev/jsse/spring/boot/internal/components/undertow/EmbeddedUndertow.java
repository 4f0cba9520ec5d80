package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.embedded.ServerHook;
import dev.jsse.spring.boot.internal.components.embedded.ServerTls;
import dev.jsse.spring.boot.internal.components.embedded.SettingsSnapshot;
import io.undertow.Undertow;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.web.server.Http2;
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
    private SettingsSnapshot settings = new SettingsSnapshot();

    public EmbeddedUndertow(Object factory, ServerTls tls) {
        this.tls = tls;
        if (BootVersions.get(factory, "getHttp2") instanceof Http2 http2 && http2.isEnabled()) {
            SideListeners.warnIfHttp2IsDropped(tls.side());
        }
    }

    @Override
    public List<String> customizersProperty() {
        return List.of("BuilderCustomizers");
    }

    @Override
    public void first(Undertow.Builder builder) {
        UndertowBuilders.serveDirectly(builder, tls.side().sslContext());
        UndertowBuilders.keepOcspOffIoThreads(builder, tls.side());
        settings = new SettingsSnapshot();
        for (Option<?> option : OPTIONS) {
            settings.watch(
                    "the socket option " + option.getName() + ", which server.undertow.options.socket can set too",
                    () -> UndertowBuilders.socketOptions(builder).get(option));
        }
    }

    @Override
    public Optional<String> change(Undertow.Builder builder) {
        return settings.change();
    }

    @Override
    public Undertow.Builder last(Undertow.Builder builder) {
        UndertowBuilders.ports(builder).stream()
                .skip(1)
                .forEach(port -> tls.warnNotReached("the application's listener on port " + port));
        return builder;
    }
}
