package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.jsse.StricterSettings;
import dev.jsse.spring.boot.internal.components.reflect.BuilderProxy;
import java.net.http.HttpClient;
import java.util.List;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.ThrowingConsumer;
import org.springframework.util.function.ThrowingSupplier;

/** The JDK's client, whose builder keeps the last TLS settings that it is given and tells nobody. */
final class JdkClients {

    private JdkClients() {}

    static HttpClient.Builder builder(TlsComponent tls) {
        return BuilderProxy.of(
                HttpClient.Builder.class,
                HttpClient.newBuilder().sslContext(tls.client().sslContext()),
                call -> {
                    if (call.result() instanceof HttpClient client && !hasContext(client)) {
                        throw tls.conflict(
                                "An SSLContext, protocols or suites on the injected builder", "an HttpClient");
                    }
                });
    }

    /** Whether a builder of the application's own has a context of ours. */
    static boolean hasContext(HttpClient.Builder builder) {
        return hasContext(probe(builder));
    }

    /** The client if it has a context of ours, a copy with the context if it has the JVM's default, or else null. */
    static @Nullable HttpClient secured(HttpClient client, TlsSide side) {
        SSLContext standard = ThrowingSupplier.of(SSLContext::getDefault).get();
        if (!client.sslContext().equals(standard) || side.sslContext().equals(standard)) {
            return hasContext(client) ? client : null;
        }
        if (hasOwnLists(client)) {
            return null;
        }
        HttpClient.Builder copy = HttpClient.newBuilder()
                .sslContext(side.sslContext())
                .version(client.version())
                .followRedirects(client.followRedirects());
        client.connectTimeout().ifPresent(copy::connectTimeout);
        client.proxy().ifPresent(copy::proxy);
        client.authenticator().ifPresent(copy::authenticator);
        client.cookieHandler().ifPresent(copy::cookieHandler);
        client.executor().ifPresent(copy::executor);
        return copy.build();
    }

    private static HttpClient probe(HttpClient.Builder builder) {
        HttpClient probe = builder.build();
        // From Java 21 on. Before, a client's thread ends when the client is collected.
        if (probe instanceof AutoCloseable closeable) {
            ThrowingConsumer.of(AutoCloseable::close).accept(closeable);
        }
        return probe;
    }

    static boolean wouldBeStricter(HttpClient.Builder builder, TlsSide side) {
        HttpClient probe = probe(builder);
        SSLParameters parameters = probe.sslParameters();
        return !probe.sslContext().equals(side.sslContext())
                || parameters.getAlgorithmConstraints() != null
                || StricterSettings.in(parameters.getProtocols(), parameters.getCipherSuites(), side);
    }

    private static boolean hasContext(HttpClient client) {
        return Exemptions.isOurs(client.sslContext()) && !hasOwnLists(client);
    }

    private static boolean hasOwnLists(HttpClient client) {
        SSLParameters given = client.sslParameters();
        SSLParameters contexts = client.sslContext().getDefaultSSLParameters();
        return differ(given.getProtocols(), contexts.getProtocols())
                || differ(given.getCipherSuites(), contexts.getCipherSuites());
    }

    private static boolean differ(String @Nullable [] given, String[] contexts) {
        return given != null && !Set.copyOf(List.of(given)).equals(Set.copyOf(List.of(contexts)));
    }
}
