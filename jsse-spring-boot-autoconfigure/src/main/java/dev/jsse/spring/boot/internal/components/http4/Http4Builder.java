package dev.jsse.spring.boot.internal.components.http4;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.jsse.ReplacedPoolWarning;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import javax.security.auth.x500.X500Principal;
import org.apache.http.HttpResponseInterceptor;
import org.apache.http.client.protocol.HttpClientContext;
import org.apache.http.conn.ManagedHttpClientConnection;
import org.apache.http.conn.ssl.DefaultHostnameVerifier;
import org.apache.http.conn.ssl.NoopHostnameVerifier;
import org.apache.http.conn.ssl.SSLConnectionSocketFactory;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.DefaultUserTokenHandler;
import org.apache.http.impl.client.HttpClientBuilder;
import org.apache.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;

/** A builder with our socket factory, which says so where the application gives it other TLS settings. */
final class Http4Builder extends HttpClientBuilder {

    private final TlsComponent tls;
    private final SSLConnectionSocketFactory sockets;
    private final ReplacedPoolWarning pools;

    Http4Builder(TlsComponent tls, SSLConnectionSocketFactory sockets) {
        this.tls = tls;
        this.sockets = sockets;
        this.pools = new ReplacedPoolWarning(tls);
        setSSLSocketFactory(sockets);
        // In both, because the application may replace the first, and the second comes too late if there is no body.
        setUserTokenHandler(context -> {
            checkPool(context);
            return user(context);
        });
        addInterceptorFirst((HttpResponseInterceptor) (response, context) -> checkPool(context));
    }

    @Override
    public CloseableHttpClient build() {
        // Apache reads these two only if it has no socket factory.
        if (sockets.equals(PrivateAccess.field(this, "sslSocketFactory"))) {
            Object verifier = PrivateAccess.field(this, "hostnameVerifier");
            if (verifier instanceof NoopHostnameVerifier) {
                tls.warnReplaced("the host name verifier that the application gave to the builder");
            } else if (verifier != null && !(verifier instanceof DefaultHostnameVerifier)) {
                throw tls.conflict("The builder's setSSLHostnameVerifier", "the client's TLS");
            }
            Object context = PrivateAccess.field(this, "sslContext");
            if (context != null && !context.equals(tls.client().sslContext())) {
                throw tls.conflict("The builder's setSSLContext", "the client's TLS");
            }
        }
        return super.build();
    }

    private void checkPool(HttpContext context) {
        if (HttpClientContext.adapt(context).getConnection() instanceof ManagedHttpClientConnection connection
                && connection.isOpen()) {
            pools.check(connection.getSSLSession());
        }
    }

    /** The certificate is the whole client's. Taken for a user's, it would keep each connection from being reused. */
    private static @Nullable Object user(HttpContext context) {
        Object user = DefaultUserTokenHandler.INSTANCE.getUserToken(context);
        return user instanceof X500Principal ? null : user;
    }
}
