package dev.jsse.spring.boot.internal.components.netty;

import dev.jsse.spring.boot.internal.components.embedded.ServerHook;
import dev.jsse.spring.boot.internal.components.embedded.ServerTls;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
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
    public List<String> customizersProperty() {
        return List.of("ServerCustomizers");
    }

    @Override
    public void first(HttpServer server) {
        boots = server.configuration().sslProvider();
    }

    @Override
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
        return isFromBoot(now) || hasOurContext(now) ? Optional.empty() : Optional.of("secure");
    }

    @Override
    public HttpServer last(HttpServer server) {
        SslProvider now = Objects.requireNonNull(server.configuration().sslProvider());
        boolean http2 = speaks(server, "H2");
        if (!isFromBoot(now)) {
            // A customizer that passes our own context keeps what it set beside it, such as a handshake timeout.
            if (!http2
                    || !now.getSslContext()
                            .applicationProtocolNegotiator()
                            .protocols()
                            .isEmpty()) {
                return server;
            }
            if (PrivateAccess.field(now, "handlerConfigurator") != null) {
                // It may make each engine stricter, and can't be carried over to the context that offers HTTP/2.
                throw tls.conflict("A customizer's handlerConfigurator, on a context without HTTP/2,");
            }
            tls.warnReplaced("a customizer's call of secure, because its context does not offer HTTP/2");
        }
        SslContext context = NettyContexts.server(tls.side(), http2);
        return server.secure(spec -> spec.sslContext(context));
    }

    /** A Reactor server is immutable, so nothing changes it after the last customizer. */
    @Override
    public Optional<String> changeBeforeStart(HttpServer server) {
        return Optional.empty();
    }

    @SuppressWarnings("ReferenceEquality") // Its equals goes by a hash of the builder.
    private boolean isFromBoot(SslProvider provider) {
        return provider == boots;
    }

    /** As the {@code nettyServerSslContext} bean is, and with no other context for some server name. */
    private boolean hasOurContext(SslProvider provider) {
        SslContext theirs = provider.getSslContext();
        return PrivateAccess.field(provider, "sniProvider") == null
                && Stream.of(false, true)
                        .map(http2 -> NettyContexts.server(tls.side(), http2))
                        .anyMatch(ours -> ours.equals(theirs) || alike(ours, theirs));
    }

    private static boolean alike(SslContext ours, SslContext theirs) {
        if (!(ours instanceof JdkSslContext a && theirs instanceof JdkSslContext b)
                || !a.context().equals(b.context())) {
            return false;
        }
        return settings(a).equals(settings(b));
    }

    private static List<Object> settings(JdkSslContext context) {
        SSLEngine engine = context.newEngine(ByteBufAllocator.DEFAULT);
        return List.of(
                engine.getUseClientMode(),
                engine.getNeedClientAuth(),
                engine.getWantClientAuth(),
                List.of(engine.getEnabledProtocols()),
                List.of(engine.getEnabledCipherSuites()));
    }

    /** By name, because older versions of Reactor have no HTTP/3. */
    private static boolean speaks(HttpServer server, String protocol) {
        return Stream.of(server.configuration().protocols())
                .anyMatch(candidate -> candidate.name().equals(protocol));
    }
}
