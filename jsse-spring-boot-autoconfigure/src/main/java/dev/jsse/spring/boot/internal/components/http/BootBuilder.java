package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootLines;
import dev.jsse.spring.boot.internal.components.http5.Http5Strategies;
import dev.jsse.spring.boot.internal.components.jetty.JettyFactories;
import dev.jsse.spring.boot.netty.NettyContexts;
import java.net.http.HttpClient;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslOptions;
import reactor.netty.http.HttpProtocol;

/**
 * A request factory or connector builder of either Boot line. From a bundle, Reactor would take only the managers,
 * Apache's client would check host names its own way and the simple factory would refuse any lists, so each library
 * gets the side through a hook of its own.
 */
record BootBuilder(Object builder, TlsComponent tls) {

    /** Whether it is one of Boot's, and so sure to use what it is given. */
    boolean isBoots() {
        return builder.getClass().getName().startsWith("org.springframework.boot.");
    }

    Object build(Object settings, SslBundle bundle) {
        if (!(bundle instanceof TlsBundle ours) || !isBoots()) {
            return build(builder, settings, bundle);
        }
        if (builder.getClass().getSimpleName().equals("SimpleClientHttpRequestFactoryBuilder")) {
            return build(builder, settings, SslBundle.of(null, null, SslOptions.NONE, null, ours.getManagers()));
        }
        BootBuilder hooked = hook(ours.side());
        return hooked == null ? build(builder, settings, ours) : build(hooked.builder, settings, null);
    }

    private @Nullable BootBuilder hook(TlsSide side) {
        return switch (builder.getClass().getSimpleName()) {
            case "HttpComponentsClientHttpRequestFactoryBuilder" ->
                with("withConnectionManagerCustomizer", Http5Strategies.forClassicPool(side))
                        .with("withHttpClientCustomizer", Http5Strategies.forClassicClient(tls));
            case "HttpComponentsClientHttpConnectorBuilder" ->
                with("withConnectionManagerCustomizer", Http5Strategies.forAsyncPool(side))
                        .with("withHttpClientCustomizer", Http5Strategies.forAsyncClient(tls));
            case "JettyClientHttpRequestFactoryBuilder", "JettyClientHttpConnectorBuilder" ->
                with("withHttpClientCustomizer", JettyHook.of(tls, side));
            case "ReactorClientHttpRequestFactoryBuilder", "ReactorClientHttpConnectorBuilder" ->
                with("withHttpClientCustomizer", ReactorHook.of(tls, side));
            case "JdkClientHttpRequestFactoryBuilder", "JdkClientHttpConnectorBuilder" ->
                with("withHttpClientCustomizer", jdkHook(side));
            default -> null;
        };
    }

    private BootBuilder with(String method, Object customizer) {
        return new BootBuilder(BootLines.call(builder, method, customizer), tls);
    }

    private static Object build(Object builder, Object settings, @Nullable SslBundle bundle) {
        return BootLines.call(builder, "build", BootLines.call(settings, "withSslBundle", bundle));
    }

    private static void warnIf(TlsComponent tls, boolean hasOwnTls) {
        if (hasOwnTls) {
            tls.warnReplaced("the TLS settings that a customizer gave to one of Boot's clients");
        }
    }

    private static Consumer<HttpClient.Builder> jdkHook(TlsSide side) {
        return client -> client.sslContext(side.sslContext());
    }

    /** A class of its own, so that Jetty is loaded only if it is used. */
    private static final class JettyHook {

        static Consumer<org.eclipse.jetty.client.HttpClient> of(TlsComponent tls, TlsSide side) {
            return client -> {
                warnIf(tls, client.getSslContextFactory() != null);
                client.setSslContextFactory(JettyFactories.client(side));
            };
        }
    }

    /** Likewise for Reactor Netty. */
    private static final class ReactorHook {

        static UnaryOperator<reactor.netty.http.client.HttpClient> of(TlsComponent tls, TlsSide side) {
            return client -> {
                warnIf(tls, client.configuration().isSecure());
                boolean http2 = List.of(client.configuration().protocols()).contains(HttpProtocol.H2);
                return client.secure(spec -> spec.sslContext(NettyContexts.client(side, http2)));
            };
        }
    }
}
