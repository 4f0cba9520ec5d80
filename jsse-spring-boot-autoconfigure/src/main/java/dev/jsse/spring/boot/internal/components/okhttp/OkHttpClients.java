package dev.jsse.spring.boot.internal.components.okhttp;

import dev.jsse.spring.boot.internal.components.common.SecuringProcessor;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.X509TrustManager;
import okhttp3.ConnectionSpec;
import okhttp3.OkHttpClient;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** Secures each client and builder bean that has OkHttp's default TLS, and stops at one that has other TLS. */
final class OkHttpClients extends SecuringProcessor {

    /** OkHttp's own lists would narrow the context's. */
    private static final ConnectionSpec AS_THE_CONTEXT_SAYS = new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS)
            .allEnabledTlsVersions()
            .allEnabledCipherSuites()
            .build();

    /** One for all clients, since OkHttp shares connections only between those with the same factory. */
    private final Supplier<ContextSockets> sockets = SingletonSupplier.of(
            () -> new ContextSockets(tls.client().sslContext().getSocketFactory()))::obtain;

    private final Supplier<OkHttpClient> stock = SingletonSupplier.of(OkHttpClient::new)::obtain;

    OkHttpClients(ConfigurableListableBeanFactory beans) {
        super("okhttp", beans);
    }

    OkHttpClient.Builder secure(OkHttpClient.Builder builder) {
        X509TrustManager trust =
                (X509TrustManager) tls.client().trustManagerFactory().getTrustManagers()[0];
        return builder.sslSocketFactory(sockets.get(), trust)
                .hostnameVerifier(sockets.get())
                .connectionSpecs(List.of(AS_THE_CONTEXT_SAYS, ConnectionSpec.CLEARTEXT));
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof OkHttpClient client) {
            shown(name);
            return needsOurs(client, name)
                    ? keepSpecs(client, secure(client.newBuilder())).build()
                    : client;
        }
        if (bean instanceof OkHttpClient.Builder builder) {
            OkHttpClient client = builder.build();
            if (needsOurs(client, name)) {
                keepSpecs(client, secure(builder));
            }
        }
        return bean;
    }

    @Override
    protected void review() {
        checkParents(List.of(OkHttpClient.class));
        requireShown(OkHttpClient.class);
    }

    /** The application's own specs can only narrow the context, or forbid plain text. */
    private OkHttpClient.Builder keepSpecs(OkHttpClient before, OkHttpClient.Builder secured) {
        return before.connectionSpecs().equals(stock.get().connectionSpecs())
                ? secured
                : secured.connectionSpecs(before.connectionSpecs());
    }

    private boolean needsOurs(OkHttpClient client, String name) {
        if (client.connectionSpecs().stream().noneMatch(ConnectionSpec::isTls)) {
            return false;
        }
        SSLSocketFactory given = client.sslSocketFactory();
        if (given instanceof ContextSockets
                || given.getClass()
                        == tls.client().sslContext().getSocketFactory().getClass()) {
            return false;
        }
        if (!client.hostnameVerifier().equals(stock.get().hostnameVerifier())) {
            throw tls.conflict("The host name verifier of " + named(name), "OkHttp's TLS");
        }
        if (given.getClass() != stock.get().sslSocketFactory().getClass()
                || !trustOf(client).equals(trustOf(stock.get()))) {
            throw tls.conflict("The socket factory of " + named(name), "OkHttp's TLS");
        }
        // A factory does not show whether it has a key.
        tls.warnReplaced("the JVM's trust, and any key, in " + named(name));
        return true;
    }

    private static List<Object> trustOf(OkHttpClient client) {
        X509TrustManager trust = Objects.requireNonNull(client.x509TrustManager());
        return List.of(
                trust.getClass(),
                Set.copyOf(Arrays.asList(Objects.requireNonNullElse(
                        trust.getAcceptedIssuers(), new java.security.cert.X509Certificate[0]))));
    }
}
