package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.http5.Http5Pools;
import dev.jsse.spring.boot.internal.components.jetty.JettyFactories;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.netty.NettyContexts;
import java.net.http.HttpClient;
import java.util.List;
import java.util.function.Function;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.Lifecycle;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.objenesis.SpringObjenesis;
import reactor.netty.http.HttpProtocol;
import reactor.netty.tcp.SslProvider;

/**
 * Gives the context to a request factory or connector of Spring's that the application made. The application may use
 * the same object elsewhere, so the result is a copy wherever the library's client can be copied.
 */
record SpringTransports(Exemptions exemptions) {

    private static final String CLIENT = "httpClient";

    /** The secured transport, or null if its class is unknown or it has TLS settings of its own. */
    @Nullable
    Object secure(Object transport) {
        if (is(transport, "SimpleClientHttpRequestFactory")) {
            return simple((ClientHttpRequestFactory) transport);
        }
        if (is(transport, "JdkClientHttpRequestFactory") || is(transport, "reactive.JdkClientHttpConnector")) {
            return withClient(
                    transport,
                    client -> JdkClients.secured(
                            (HttpClient) client, exemptions.tls().client()));
        }
        if (is(transport, "ReactorClientHttpRequestFactory") || is(transport, "reactive.ReactorClientHttpConnector")) {
            if (PrivateAccess.field(transport, CLIENT) == null) {
                // One on a resource factory makes its client only now.
                ((Lifecycle) transport).start();
            }
            return withClient(transport, client -> Reactor.secured(client, exemptions));
        }
        boolean jetty =
                is(transport, "JettyClientHttpRequestFactory") || is(transport, "reactive.JettyClientHttpConnector");
        if (jetty) {
            return Jetty.secure(PrivateAccess.of(transport).require(CLIENT, Object.class), exemptions)
                    ? transport
                    : null;
        }
        Object apache = apacheClient(transport);
        return apache != null && Http5Pools.secure(apache, exemptions) ? transport : null;
    }

    /** Apache's client in a transport, or null if the transport is on another library. */
    static @Nullable Object apacheClient(Object transport) {
        if (is(transport, "HttpComponentsClientHttpRequestFactory")) {
            return BootVersions.get(transport, "getHttpClient");
        }
        return is(transport, "reactive.HttpComponentsClientHttpConnector")
                ? PrivateAccess.field(transport, "client")
                : null;
    }

    /** A copy of the object with another value in one field. */
    static Object copyWith(Object original, String field, Object value) {
        Object copy = PrivateAccess.of(original).copyTo(new SpringObjenesis().newInstance(original.getClass(), false));
        PrivateAccess.of(copy).set(field, value);
        return copy;
    }

    private static boolean is(Object transport, String name) {
        return PrivateAccess.isA(transport, "org.springframework.http.client." + name);
    }

    private static @Nullable Object withClient(Object transport, Function<Object, @Nullable Object> secure) {
        Object client = PrivateAccess.of(transport).require(CLIENT, Object.class);
        Object secured = secure.apply(client);
        if (secured == null) {
            return null;
        }
        return secured.equals(client) ? transport : copyWith(transport, CLIENT, secured);
    }

    /** It has no client. A request's connection is not yet open when the request is made. */
    private ClientHttpRequestFactory simple(ClientHttpRequestFactory factory) {
        SSLSocketFactory sockets = exemptions.tls().client().sslContext().getSocketFactory();
        return (uri, method) -> {
            ClientHttpRequest request = factory.createRequest(uri, method);
            if ("https".equalsIgnoreCase(uri.getScheme())
                    && PrivateAccess.field(request, "connection") instanceof HttpsURLConnection https) {
                SSLSocketFactory own = https.getSSLSocketFactory();
                if (own.equals(HttpsURLConnection.getDefaultSSLSocketFactory())) {
                    https.setSSLSocketFactory(sockets);
                } else if (!Exemptions.isOurs(own)) {
                    throw exemptions.refusal(
                            "a request factory with a socket factory of its own", "Remove that setting.");
                }
            }
            return request;
        };
    }

    /** A class of its own, so that Jetty is loaded only if it is used. */
    private static final class Jetty {

        static boolean secure(Object given, Exemptions exemptions) {
            var client = (org.eclipse.jetty.client.HttpClient) given;
            SslContextFactory.Client own = client.getSslContextFactory();
            TlsSide side = exemptions.tls().client();
            if (own != null && Exemptions.isOurs(own.getSslContext())) {
                return true;
            }
            if (own != null && JettyFactories.mayBeStricter(own, side)) {
                return false;
            }
            if (own != null && client.isStarted()) {
                JettyFactories.reload(own, side);
            } else {
                client.setSslContextFactory(JettyFactories.client(side));
            }
            return true;
        }
    }

    /** Likewise for Reactor Netty. */
    private static final class Reactor {

        static @Nullable Object secured(Object given, Exemptions exemptions) {
            var client = (reactor.netty.http.client.HttpClient) given;
            SslProvider own = client.configuration().sslProvider();
            if (own == null || BootBuilder.ReactorHook.isDefault(own)) {
                boolean http2 = List.of(client.configuration().protocols()).contains(HttpProtocol.H2);
                return client.secure(spec ->
                        spec.sslContext(NettyContexts.client(exemptions.tls().client(), http2)));
            }
            return exemptions.carriesContext(own.getSslContext()) ? client : null;
        }
    }
}
