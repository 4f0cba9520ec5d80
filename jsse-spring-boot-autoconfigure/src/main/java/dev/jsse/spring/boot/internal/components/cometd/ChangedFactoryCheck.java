package dev.jsse.spring.boot.internal.components.cometd;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.jetty.JettyFactories;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/**
 * Fails an HTTPS request if the shared client's TLS is not as we left it, or its trust would be ignored. Anyone may
 * inject the client, so it looks at requests.
 */
final class ChangedFactoryCheck implements Request.QueuedListener {

    private final TlsComponent tls;
    private final HttpClient http;
    private final List<?> settings;
    private final AtomicBoolean warned = new AtomicBoolean();

    ChangedFactoryCheck(TlsComponent tls, HttpClient http) {
        this.tls = tls;
        this.http = http;
        this.settings = settingsOf(http.getSslContextFactory());
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The request itself reports the failure.
    public void onQueued(Request request) {
        SslContextFactory.Client factory = http.getSslContextFactory();
        if (!tls.client().sslContext().equals(factory.getSslContext()) || !settings.equals(settingsOf(factory))) {
            if ("https".equalsIgnoreCase(request.getScheme())) {
                request.abort(
                        tls.conflict("A change to the SslContextFactory of cometdHttpClient", "the client's TLS"));
            }
        } else if (JettyFactories.hasOwnTrust(factory)) {
            request.abort(tls.conflict("The trust that the application gave to cometdHttpClient", "the client's TLS"));
        } else if (hasOwnMaterial(factory) && !warned.getAndSet(true)) {
            tls.warnReplaced("the keys or trust that the application gave to cometdHttpClient");
        }
    }

    /** Jetty applies these to each engine, over the context's. */
    private static List<?> settingsOf(SslContextFactory.Client factory) {
        return Arrays.asList(
                factory,
                List.of(factory.getIncludeProtocols()),
                List.of(factory.getExcludeProtocols()),
                List.of(factory.getIncludeCipherSuites()),
                List.of(factory.getExcludeCipherSuites()),
                factory.getEndpointIdentificationAlgorithm());
    }

    /** Jetty reads these only if it has no context. */
    private static boolean hasOwnMaterial(SslContextFactory.Client factory) {
        return factory.isTrustAll() || factory.getKeyStoreResource() != null || factory.getKeyStore() != null;
    }
}
