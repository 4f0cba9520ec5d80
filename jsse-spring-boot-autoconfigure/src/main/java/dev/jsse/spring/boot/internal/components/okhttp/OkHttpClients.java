package dev.jsse.spring.boot.internal.components.okhttp;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import javax.net.ssl.X509TrustManager;
import okhttp3.ConnectionSpec;
import okhttp3.OkHttpClient;
import org.springframework.util.function.SingletonSupplier;

/** Secures each client and builder bean that has OkHttp's default TLS, and stops at one that has other TLS. */
final class OkHttpClients implements TlsClientAdapter {

    /** OkHttp's own lists would narrow the context's. */
    private static final ConnectionSpec AS_THE_CONTEXT_SAYS = new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS)
            .allEnabledTlsVersions()
            .allEnabledCipherSuites()
            .build();

    /** One for all clients, since OkHttp shares connections only between those with the same factory. */
    private final Supplier<ContextSockets> sockets;

    private final TlsComponent tls;
    private final Supplier<OkHttpClient> stock = SingletonSupplier.of(OkHttpClient::new)::obtain;

    OkHttpClients(TlsComponent tls) {
        this.tls = tls;
        this.sockets = SingletonSupplier.of(
                () -> new ContextSockets(tls.client().sslContext().getSocketFactory()))::obtain;
    }

    OkHttpClient.Builder secure(OkHttpClient.Builder builder) {
        X509TrustManager trust =
                (X509TrustManager) tls.client().trustManagerFactory().getTrustManagers()[0];
        return builder.sslSocketFactory(sockets.get(), trust)
                .hostnameVerifier(sockets.get())
                .connectionSpecs(List.of(AS_THE_CONTEXT_SAYS, ConnectionSpec.CLEARTEXT));
    }

    @Override
    public List<Class<?>> types() {
        return List.of(OkHttpClient.class, OkHttpClient.Builder.class);
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return bean.isPostProcessed() || needsNothing(built(client));
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        OkHttpClient client = built(exposed);
        if (needsNothing(client)) {
            return exposed;
        }
        refuseOwnTls(client, bean);
        return exposed instanceof OkHttpClient.Builder builder
                ? keepSpecs(client, secure(builder))
                : keepSpecs(client, secure(client.newBuilder())).build();
    }

    private static OkHttpClient built(Object bean) {
        return bean instanceof OkHttpClient.Builder builder ? builder.build() : (OkHttpClient) bean;
    }

    /** The application's own specs can only narrow the context, or forbid plain text. */
    private OkHttpClient.Builder keepSpecs(OkHttpClient before, OkHttpClient.Builder secured) {
        return before.connectionSpecs().equals(stock.get().connectionSpecs())
                ? secured
                : secured.connectionSpecs(before.connectionSpecs());
    }

    private static boolean needsNothing(OkHttpClient client) {
        return client.connectionSpecs().stream().noneMatch(ConnectionSpec::isTls)
                || Exemptions.isOurs(client.sslSocketFactory());
    }

    private void refuseOwnTls(OkHttpClient client, ClientBean bean) {
        if (!client.hostnameVerifier().equals(stock.get().hostnameVerifier())) {
            throw tls.conflict("The host name verifier of " + bean, "OkHttp's TLS");
        }
        if (client.sslSocketFactory().getClass()
                        != stock.get().sslSocketFactory().getClass()
                || !trustOf(client).equals(trustOf(stock.get()))) {
            throw tls.conflict("The socket factory of " + bean, "OkHttp's TLS");
        }
        // A factory does not show whether it has a key.
        tls.warnReplaced("the JVM's trust, and any key, in " + bean);
    }

    private static List<Object> trustOf(OkHttpClient client) {
        X509TrustManager trust = Objects.requireNonNull(client.x509TrustManager());
        return List.of(
                trust.getClass(),
                Set.copyOf(Arrays.asList(Objects.requireNonNullElse(
                        trust.getAcceptedIssuers(), new java.security.cert.X509Certificate[0]))));
    }
}
