package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.function.Consumer;
import javax.security.auth.x500.X500Principal;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.client5.http.impl.DefaultUserTokenHandler;
import org.apache.hc.client5.http.impl.async.HttpAsyncClientBuilder;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManagerBuilder;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;

/** Puts a side into the builders of Apache HttpClient 5. */
public final class Http5Strategies {

    private Http5Strategies() {}

    /** The last parameter is told whether the pool had a strategy already. */
    public static Consumer<PoolingHttpClientConnectionManagerBuilder> forClassicPool(
            TlsComponent tls, TlsSide side, Consumer<Boolean> hadOne) {
        return pool -> {
            hadOne.accept(PrivateAccess.field(pool, "tlsSocketStrategy") != null);
            pool.setTlsSocketStrategy(new SideStrategy(tls, side));
        };
    }

    public static Consumer<PoolingAsyncClientConnectionManagerBuilder> forAsyncPool(
            TlsComponent tls, TlsSide side, Consumer<Boolean> hadOne) {
        return pool -> {
            hadOne.accept(PrivateAccess.field(pool, "tlsStrategy") != null);
            pool.setTlsStrategy(new SideStrategy(tls, side));
        };
    }

    public static Consumer<HttpClientBuilder> forClassicClient() {
        return client -> client.setUserTokenHandler(new SharedConnections());
    }

    public static Consumer<HttpAsyncClientBuilder> forAsyncClient() {
        return client -> client.setUserTokenHandler(new SharedConnections());
    }

    /**
     * Apache keeps a connection that has shown a certificate for "its user", so that no later request reuses it. Here
     * the certificate is the whole client's. A connection with a user's HTTP credentials stays that user's.
     */
    private static final class SharedConnections extends DefaultUserTokenHandler {

        @Override
        public @Nullable Object getUserToken(HttpRoute route, @Nullable HttpRequest request, HttpContext context) {
            Object user = super.getUserToken(route, request, context);
            return user instanceof X500Principal ? null : user;
        }
    }
}
