package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.function.Consumer;
import org.apache.hc.client5.http.impl.async.HttpAsyncClientBuilder;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManagerBuilder;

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
}
