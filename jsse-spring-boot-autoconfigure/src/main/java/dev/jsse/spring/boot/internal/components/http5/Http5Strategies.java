package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.common.ReplacedPoolWarning;
import java.util.function.Consumer;
import org.apache.hc.client5.http.impl.async.HttpAsyncClientBuilder;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManagerBuilder;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.HostnameVerificationPolicy;
import org.apache.hc.core5.reactor.ssl.SSLBufferMode;

/** A side as the TLS strategy of Apache HttpClient 5. */
public final class Http5Strategies {

    private Http5Strategies() {}

    public static Consumer<PoolingHttpClientConnectionManagerBuilder> forClassicPool(TlsSide side) {
        return pool -> pool.setTlsSocketStrategy(of(side));
    }

    public static Consumer<PoolingAsyncClientConnectionManagerBuilder> forAsyncPool(TlsSide side) {
        return pool -> pool.setTlsStrategy(of(side));
    }

    public static Consumer<HttpClientBuilder> forClassicClient(TlsComponent tls) {
        return client -> client.setUserTokenHandler(new SharedConnections(tls));
    }

    public static Consumer<HttpAsyncClientBuilder> forAsyncClient(TlsComponent tls) {
        return client -> client.setUserTokenHandler(new SharedConnections(tls));
    }

    static DefaultClientTlsStrategy of(TlsSide side) {
        return new DefaultClientTlsStrategy(
                side.sslContext(),
                side.protocols().toArray(new String[0]),
                side.cipherSuites().toArray(new String[0]),
                SSLBufferMode.STATIC,
                HostnameVerificationPolicy.BOTH,
                ReplacedPoolWarning::mark);
    }
}
