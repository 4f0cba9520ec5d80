package dev.jsse.spring.boot.internal.components.netty;

import dev.jsse.spring.boot.internal.components.embedded.ServerHook;
import dev.jsse.spring.boot.internal.components.embedded.ServerTls;
import dev.jsse.spring.boot.internal.components.embedded.SettingsSnapshot;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.SslContext;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.netty.http.server.HttpServer;
import reactor.netty.tcp.SslProvider;

/** Puts a context into Boot's Reactor Netty, at the end, because it depends on the protocols that customizers set. */
public final class EmbeddedNetty implements ServerHook<HttpServer> {

    private final ServerTls tls;
    private @Nullable SslProvider boots;

    public EmbeddedNetty(ServerTls tls) {
        this.tls = tls;
    }

    @Override
    public void first(HttpServer server, SettingsSnapshot settings) {
        boots = server.configuration().sslProvider();
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A provider's equals goes by a hash of its builder.
    public Optional<String> change(HttpServer server) {
        if (speaks(server, "HTTP3")) {
            throw tls.error(
                    "A customizer turns on HTTP/3. QUIC has a TLS of its own in native code, which can't keep to a"
                            + " context.",
                    "Remove HttpProtocol.HTTP3 and set server.http2.enabled, or terminate HTTP/3 at"
                            + " a proxy. To serve it here, turn this off and give the customizer one of"
                            + " Boot's own bundles.");
        }
        SslProvider now = server.configuration().sslProvider();
        if (now == null) {
            return Optional.of("noSSL");
        }
        return now == boots || hasOurContext(now) ? Optional.empty() : Optional.of("secure");
    }

    /** A customizer that passes our own context keeps what it set beside it, such as a handshake timeout. */
    @Override
    public HttpServer last(HttpServer server) {
        SslProvider before = Objects.requireNonNull(server.configuration().sslProvider());
        SslContext context = NettyContexts.server(tls.side(), speaks(server, "H2"));
        return server.secure(spec -> spec.sslContext(context).handlerConfigurator(before::configure));
    }

    /** As the {@code nettyServerSslContext} bean is, and with no other context for some server name. */
    private boolean hasOurContext(SslProvider provider) {
        return PrivateAccess.field(provider, "sniProvider") == null
                && Stream.of(false, true)
                        .anyMatch(
                                http2 -> NettyContexts.server(tls.side(), http2).equals(provider.getSslContext()));
    }

    /** By name, because older versions of Reactor have no HTTP/3. */
    private static boolean speaks(HttpServer server, String protocol) {
        return Stream.of(server.configuration().protocols())
                .anyMatch(candidate -> candidate.name().equals(protocol));
    }
}
