package dev.jsse.internal.acme;

import dev.jsse.internal.HttpFetch;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.SSLContext;
import org.shredzone.acme4j.Session;
import org.shredzone.acme4j.connector.Connection;
import org.shredzone.acme4j.connector.DefaultConnection;
import org.shredzone.acme4j.connector.HttpConnector;
import org.shredzone.acme4j.connector.NetworkSettings;
import org.shredzone.acme4j.provider.GenericAcmeProvider;

/**
 * acme4j's HTTP, with what it lacks: our trust, HTTPS alone, a proxy login, limits on the time and size of a whole
 * answer, and the {@code Retry-After} of any answer.
 */
final class CaTransport extends GenericAcmeProvider {

    /** The CA named a URL that would be fetched without TLS. */
    static final class PlainUrlException extends IOException {

        private static final long serialVersionUID = 1L;

        PlainUrlException(URL url) {
            super(url.toString());
        }
    }

    private static final int MAX_BYTES = 1 << 20;

    private final HttpClient client;
    private final Duration timeout;
    private Instant retryAfter = Instant.EPOCH;
    private int status;
    private String lastUrl = "";

    CaTransport(SSLContext trust, Duration timeout) {
        this.timeout = timeout;
        this.client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NORMAL)
                .sslContext(trust)
                .build();
    }

    /** That of the last answer, or the epoch. */
    Instant retryAfter() {
        return retryAfter;
    }

    /** That of the last answer, or 0. */
    int status() {
        return status;
    }

    /** That of the last request. */
    String lastUrl() {
        return lastUrl;
    }

    /** Before Java 21 a client can't be closed, and ends when it is collected. */
    void close() {
        try {
            HttpClient.class.getMethod("shutdownNow").invoke(client);
        } catch (ReflectiveOperationException e) {
            // See above.
        }
    }

    @Override
    public HttpClient createHttpClient(NetworkSettings unused) {
        return client;
    }

    @Override
    public Connection connect(URI directory, NetworkSettings network, HttpClient unused) {
        return new Exchange(createHttpConnector(network, client));
    }

    private final class Exchange extends DefaultConnection {

        Exchange(HttpConnector connector) {
            super(connector);
        }

        @Override
        protected void sendRequest(Session session, URL url, Consumer<HttpRequest.Builder> body) throws IOException {
            retryAfter = Instant.EPOCH;
            status = 0;
            lastUrl = url.toString();
            if (!url.getProtocol().equals("https")) {
                throw new PlainUrlException(url);
            }
            HttpRequest.Builder request = httpConnector.createRequestBuilder(url);
            body.accept(request);
            addProxyLogin(request);
            HttpResponse<InputStream> response = send(request.build());
            lastResponse = response;
            status = response.statusCode();
            retryAfter = response.headers()
                    .firstValue("Retry-After")
                    .map(CaTransport::time)
                    .orElse(Instant.EPOCH);
        }

        /** We read the header ourselves: acme4j counts from the CA's clock, and fails on a malformed value. */
        @Override
        public Optional<Instant> getRetryAfter() {
            return Optional.empty();
        }
    }

    /**
     * The JDK sends this header to a proxy alone. An {@code Authenticator} would not do: with one, the client fails on
     * the 401 of an ACME problem, which has no {@code WWW-Authenticate}.
     */
    private static void addProxyLogin(HttpRequest.Builder request) {
        String user = System.getProperty("https.proxyUser");
        if (user != null) {
            String login = user + ":" + System.getProperty("https.proxyPassword", "");
            request.header(
                    "Proxy-Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8)));
        }
    }

    private HttpResponse<InputStream> send(HttpRequest request) throws IOException {
        HttpFetch fetch = new HttpFetch(timeout, MAX_BYTES);
        return fetch.runInterruptibly(() -> {
            HttpResponse<InputStream> response = client.send(
                    request,
                    info -> BodySubscribers.mapping(BodySubscribers.ofInputStream(), BufferedInputStream::new));
            InputStream body = response.body();
            if (body == null) {
                // A proxy's 407 has none.
                return response;
            }
            fetch.closeOnFailure(body);
            // acme4j reads the body later, from the buffer that this fills.
            body.mark(Integer.MAX_VALUE);
            byte[] bytes = fetch.read(body);
            body.reset();
            // acme4j inflates such a body with no limit, although we never ask for one.
            if (bytes.length > 0
                    && response.headers()
                            .firstValue("Content-Encoding")
                            .orElse("")
                            .equalsIgnoreCase("gzip")) {
                try (InputStream inflated = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
                    fetch.read(inflated);
                }
            }
            return response;
        });
    }

    private static Instant time(String header) {
        try {
            return header.matches("\\d{1,12}")
                    ? Instant.now().plusSeconds(Long.parseLong(header))
                    : ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)
                            .toInstant();
        } catch (DateTimeException e) {
            return Instant.EPOCH;
        }
    }
}
