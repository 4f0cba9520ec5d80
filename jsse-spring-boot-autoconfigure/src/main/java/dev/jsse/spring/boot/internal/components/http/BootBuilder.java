package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.http5.Http5Strategies;
import dev.jsse.spring.boot.internal.components.jetty.JettyFactories;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import java.net.http.HttpClient;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslOptions;
import reactor.netty.http.HttpProtocol;
import reactor.netty.tcp.SslProvider;

/**
 * A request factory or connector builder of either Boot version. From a bundle, Reactor would take only the managers,
 * Apache's client would check host names its own way and the simple factory would refuse any lists, so each library
 * gets the side through a hook of its own.
 */
final class BootBuilder {

    private final Object builder;
    private final TlsComponent tls;
    private final AtomicBoolean probed = new AtomicBoolean();

    BootBuilder(Object builder, TlsComponent tls) {
        this.builder = builder;
        this.tls = tls;
    }

    /** Whether it is one of Boot's, and so sure to use what it is given. */
    boolean isFromBoot() {
        return builder.getClass().getName().startsWith("org.springframework.boot.")
                && !builder.getClass().isSynthetic();
    }

    /** Whether it hands out a factory that the application made, for which Boot refuses any bundle. */
    boolean isReadyMade() {
        return is("ReflectiveComponentsClientHttpRequestFactoryBuilder");
    }

    Object buildBare(Object settings) {
        return build(builder, settings, null);
    }

    Object build(Object settings, SslBundle bundle) {
        if (!(bundle instanceof TlsBundle ours) || !isFromBoot()) {
            return build(builder, settings, bundle);
        }
        SslBundle contextAlone = SslBundle.of(null, null, SslOptions.NONE, null, ours.getManagers());
        if (is("SimpleClientHttpRequestFactoryBuilder")) {
            return build(builder, settings, contextAlone);
        }
        if (is("JdkClientHttpRequestFactoryBuilder") || is("JdkClientHttpConnectorBuilder")) {
            // With the context in place beforehand, the hook can tell what a customizer has changed.
            return build(with("withHttpClientCustomizer", jdkHook(ours.side())).builder, settings, contextAlone);
        }
        BootBuilder hooked = hook(ours.side());
        return hooked == null ? build(builder, settings, ours) : build(hooked.builder, settings, null);
    }

    private @Nullable BootBuilder hook(TlsSide side) {
        return switch (builder.getClass().getSimpleName()) {
            case "HttpComponentsClientHttpRequestFactoryBuilder" ->
                with("withConnectionManagerCustomizer", Http5Strategies.forClassicPool(tls, side, this::refuseIf))
                        .with("withHttpClientCustomizer", Http5Strategies.forClassicClient());
            case "HttpComponentsClientHttpConnectorBuilder" ->
                with("withConnectionManagerCustomizer", Http5Strategies.forAsyncPool(tls, side, this::refuseIf))
                        .with("withHttpClientCustomizer", Http5Strategies.forAsyncClient());
            case "JettyClientHttpRequestFactoryBuilder", "JettyClientHttpConnectorBuilder" ->
                with("withHttpClientCustomizer", JettyHook.of(this, side));
            case "ReactorClientHttpRequestFactoryBuilder", "ReactorClientHttpConnectorBuilder" ->
                with("withHttpClientCustomizer", ReactorHook.of(this, side));
            default -> null;
        };
    }

    private boolean is(String simpleName) {
        return builder.getClass().getSimpleName().equals(simpleName);
    }

    private BootBuilder with(String method, Object customizer) {
        return new BootBuilder(BootVersions.call(builder, method, customizer), tls);
    }

    private static Object build(Object builder, Object settings, @Nullable SslBundle bundle) {
        return BootVersions.call(builder, "build", BootVersions.call(settings, "withSslBundle", bundle));
    }

    /** A customizer's TLS may trust less than the context does, so the context must not replace it. */
    private void refuseIf(boolean mayBeStricter) {
        if (mayBeStricter) {
            throw tls.conflict("The TLS settings of a customizer", "one of Boot's clients");
        }
    }

    private void replaceUnless(boolean mayBeStricter) {
        refuseIf(mayBeStricter);
        tls.warnReplaced("the TLS settings that a customizer gave to one of Boot's clients");
    }

    private Consumer<HttpClient.Builder> jdkHook(TlsSide side) {
        return client -> {
            // Only a finished client tells its settings, and each costs a thread.
            if (!probed.get()) {
                refuseIf(JdkClients.wouldBeStricter(client, side));
                probed.set(true);
            }
            client.sslContext(side.sslContext()).sslParameters(side.sslContext().getDefaultSSLParameters());
        };
    }

    /** A class of its own, so that Jetty is loaded only if it is used. */
    private static final class JettyHook {

        static Consumer<org.eclipse.jetty.client.HttpClient> of(BootBuilder boot, TlsSide side) {
            return client -> {
                SslContextFactory.Client own = client.getSslContextFactory();
                if (own != null) {
                    boot.replaceUnless(JettyFactories.mayBeStricter(own, side));
                }
                client.setSslContextFactory(JettyFactories.client(side));
            };
        }
    }

    /** Likewise for Reactor Netty. */
    static final class ReactorHook {

        static UnaryOperator<reactor.netty.http.client.HttpClient> of(BootBuilder boot, TlsSide side) {
            return client -> {
                SslProvider own = client.configuration().sslProvider();
                boolean http2 = List.of(client.configuration().protocols()).contains(HttpProtocol.H2);
                if (own != null && isOurs(own.getSslContext(), side, http2)) {
                    // It keeps what the customizer set beside the context, such as a handshake timeout.
                    return client;
                }
                if (own != null) {
                    boot.replaceUnless(!isDefault(own));
                }
                return client.secure(spec -> spec.sslContext(NettyContexts.client(side, http2)));
            };
        }

        /** What {@code secure()} gives, which HTTP/2 needs. */
        @SuppressWarnings("ReferenceEquality") // Its equals goes by a hash of the builder.
        static boolean isDefault(SslProvider provider) {
            return Stream.of(HttpProtocol.HTTP11, HttpProtocol.H2)
                    .map(protocol -> reactor.netty.http.client.HttpClient.create()
                            .protocol(protocol)
                            .secure())
                    .anyMatch(stock -> provider == stock.configuration().sslProvider());
        }

        private static boolean isOurs(SslContext given, TlsSide side, boolean http2) {
            SslContext ours = NettyContexts.client(side, http2);
            return given.equals(ours)
                    || (given instanceof JdkSslContext jdk
                            && given.getClass() == ours.getClass()
                            && jdk.context().equals(side.sslContext())
                            && given.applicationProtocolNegotiator().protocols().isEmpty() != http2);
        }
    }
}
