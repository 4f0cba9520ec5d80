package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.jsse.StricterSettings;
import dev.jsse.spring.boot.internal.components.reflect.BuilderProxy;
import java.net.http.HttpClient;
import java.util.List;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.ThrowingConsumer;

/** The JDK's client, whose builder keeps the last TLS settings that it is given and tells nobody. */
final class JdkClients {

    private JdkClients() {}

    static HttpClient.Builder builder(TlsComponent tls) {
        TlsSide side = tls.client();
        return BuilderProxy.of(
                HttpClient.Builder.class, HttpClient.newBuilder().sslContext(side.sslContext()), call -> {
                    if (call.result() instanceof HttpClient client && hasOwnTls(client, side)) {
                        tls.warnNotReached("an HttpClient with a context, protocols or suites of its own");
                    }
                });
    }

    static boolean wouldBeStricter(HttpClient.Builder builder, TlsSide side) {
        HttpClient probe = builder.build();
        // From Java 21 on. Before, a client's thread ends when the client is collected.
        if (probe instanceof AutoCloseable closeable) {
            ThrowingConsumer.of(AutoCloseable::close).accept(closeable);
        }
        SSLParameters parameters = probe.sslParameters();
        return !probe.sslContext().equals(side.sslContext())
                || parameters.getAlgorithmConstraints() != null
                || StricterSettings.in(parameters.getProtocols(), parameters.getCipherSuites(), side);
    }

    private static boolean hasOwnTls(HttpClient client, TlsSide side) {
        SSLParameters parameters = client.sslParameters();
        return !client.sslContext().equals(side.sslContext())
                || differ(parameters.getProtocols(), side.protocols())
                || differ(parameters.getCipherSuites(), side.cipherSuites());
    }

    private static boolean differ(String @Nullable [] given, List<String> ours) {
        return given != null && !List.of(given).equals(ours);
    }
}
