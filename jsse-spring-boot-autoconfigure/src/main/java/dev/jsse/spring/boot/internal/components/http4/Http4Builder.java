package dev.jsse.spring.boot.internal.components.http4;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.io.IOException;
import javax.net.ssl.SSLSession;
import javax.security.auth.x500.X500Principal;
import org.apache.http.ConnectionReuseStrategy;
import org.apache.http.HttpClientConnection;
import org.apache.http.HttpException;
import org.apache.http.HttpRequest;
import org.apache.http.HttpResponse;
import org.apache.http.client.AuthenticationStrategy;
import org.apache.http.client.UserTokenHandler;
import org.apache.http.conn.ConnectionKeepAliveStrategy;
import org.apache.http.conn.HttpClientConnectionManager;
import org.apache.http.conn.ManagedHttpClientConnection;
import org.apache.http.conn.ssl.DefaultHostnameVerifier;
import org.apache.http.conn.ssl.NoopHostnameVerifier;
import org.apache.http.conn.ssl.SSLConnectionSocketFactory;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.DefaultUserTokenHandler;
import org.apache.http.impl.client.HttpClientBuilder;
import org.apache.http.impl.execchain.ClientExecChain;
import org.apache.http.protocol.HttpContext;
import org.apache.http.protocol.HttpProcessor;
import org.apache.http.protocol.HttpRequestExecutor;
import org.jspecify.annotations.Nullable;

/** A builder with our socket factory, whose clients send nothing over a connection with other TLS settings. */
final class Http4Builder extends HttpClientBuilder {

    private static final String MARK = Http4Builder.class.getName();

    private final TlsComponent tls;
    private final Exemptions exemptions;
    private final SSLConnectionSocketFactory sockets;

    Http4Builder(Exemptions exemptions, SSLConnectionSocketFactory sockets) {
        this.tls = exemptions.tls();
        this.exemptions = exemptions;
        this.sockets = sockets;
        setSSLSocketFactory(sockets);
        setUserTokenHandler(Http4Builder::user);
    }

    /** Stands in for Apache's host name verifier, which would overrule the check that the context has made. */
    static boolean mark(String host, SSLSession session) {
        session.putValue(MARK, true);
        return true;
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

    /** A connection manager does not tell its socket factory, so each connection's session must have our mark. */
    @Override
    protected ClientExecChain createMainExec(
            HttpRequestExecutor executor,
            HttpClientConnectionManager pool,
            ConnectionReuseStrategy reuse,
            ConnectionKeepAliveStrategy keepAlive,
            HttpProcessor proxyProcessor,
            AuthenticationStrategy targetAuthentication,
            AuthenticationStrategy proxyAuthentication,
            UserTokenHandler tokens) {
        boolean exempt = exemptions.isExcepted(pool)
                || exemptions.isExcepted(PrivateAccess.field(this, "sslSocketFactory"))
                || exemptions.isAllClientsOn();
        return super.createMainExec(
                exempt ? executor : requiringMark(executor),
                pool,
                reuse,
                keepAlive,
                proxyProcessor,
                targetAuthentication,
                proxyAuthentication,
                tokens);
    }

    private HttpRequestExecutor requiringMark(HttpRequestExecutor executor) {
        return new HttpRequestExecutor() {
            @Override
            public HttpResponse execute(HttpRequest request, HttpClientConnection connection, HttpContext context)
                    throws IOException, HttpException {
                SSLSession session =
                        connection instanceof ManagedHttpClientConnection managed ? managed.getSSLSession() : null;
                if (session != null && session.getValue(MARK) == null) {
                    throw exemptions.refusal(
                            "the application's own connection manager or socket factory",
                            "Use the injected SSLConnectionSocketFactory.");
                }
                return executor.execute(request, connection, context);
            }
        };
    }

    /** The certificate is the whole client's. Taken for a user's, it would keep each connection from being reused. */
    private static @Nullable Object user(HttpContext context) {
        Object user = DefaultUserTokenHandler.INSTANCE.getUserToken(context);
        return user instanceof X500Principal ? null : user;
    }
}
