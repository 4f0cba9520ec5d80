package dev.jsse.spring.boot.internal.components.oauth2;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.function.Supplier;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/**
 * Moves Spring Security's HTTP clients onto our context. Each keeps its converters, credentials and error handling, and
 * refuses an address without TLS, such as one that discovery gave.
 */
@SuppressWarnings("removal") // Spring Security still calls through RestTemplate.
final class Transports {

    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final TlsComponent tls;
    private final Supplier<HttpClient> direct = client(HttpClient.Redirect.NEVER);
    private final Supplier<HttpClient> following = client(HttpClient.Redirect.NORMAL);

    Transports(TlsComponent tls) {
        this.tls = tls;
    }

    /** Secures the HTTP client in the one field of this name, and returns its owner. */
    <T> T secure(T owner, String field) {
        PrivateAccess state = PrivateAccess.of(owner);
        Object client = state.require(field, Object.class);
        if (client instanceof RestTemplate template) {
            template.setRequestFactory(requests());
        } else if (client instanceof RestClient rest) {
            state.set(field, rest.mutate().requestFactory(requests()).build());
        } else {
            state.set(field, Reactive.secure(this, state.require(field, WebClient.class)));
        }
        return owner;
    }

    /** As in Spring Security's own clients, only a GET follows redirects, here never to plain text. */
    ClientHttpRequestFactory requests() {
        return (uri, method) -> {
            requireTls(uri);
            JdkClientHttpRequestFactory requests =
                    new JdkClientHttpRequestFactory((method.equals(HttpMethod.GET) ? following : direct).get());
            requests.setReadTimeout(TIMEOUT);
            return requests.createRequest(uri, method);
        };
    }

    private void requireTls(URI uri) throws IOException {
        if (!"https".equalsIgnoreCase(uri.getScheme())) {
            throw new IOException(tls + " refuses to call " + uri.getHost()
                    + " without TLS. Give the authorization server https:// addresses.");
        }
    }

    private Supplier<HttpClient> client(HttpClient.Redirect redirects) {
        return SingletonSupplier.of(() -> HttpClient.newBuilder()
                .sslContext(tls.client().sslContext())
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(redirects)
                .connectTimeout(TIMEOUT)
                .build())::obtain;
    }

    /** Apart, because WebFlux may be absent. */
    static final class Reactive {

        static WebClient secure(Transports transports, WebClient client) {
            ClientHttpConnector connector = (method, uri, request) -> Mono.fromCallable(() -> {
                        transports.requireTls(uri);
                        JdkClientHttpConnector jdk = new JdkClientHttpConnector(transports.direct.get());
                        jdk.setReadTimeout(TIMEOUT);
                        return jdk;
                    })
                    .flatMap(jdk -> jdk.connect(method, uri, request));
            return client.mutate().clientConnector(connector).build();
        }
    }
}
