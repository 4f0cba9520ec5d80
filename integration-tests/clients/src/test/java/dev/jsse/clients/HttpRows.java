package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.http.HttpsConnections;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hc.client5.http.async.methods.SimpleRequestBuilder;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.impl.async.CloseableHttpAsyncClient;
import org.apache.hc.client5.http.impl.async.HttpAsyncClientBuilder;
import org.apache.hc.client5.http.impl.classic.BasicHttpClientResponseHandler;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.core5.io.CloseMode;
import org.apache.http.impl.client.BasicResponseHandler;
import org.asynchttpclient.AsyncHttpClient;
import org.asynchttpclient.DefaultAsyncHttpClientConfig;
import org.asynchttpclient.Dsl;
import org.cometd.bayeux.Message;
import org.cometd.client.BayeuxClient;
import org.cometd.client.http.jetty.JettyHttpClientTransport;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** The HTTP clients that an application builds itself. */
final class HttpRows {

    interface Get {
        String body(URI url) throws Exception;
    }

    private HttpRows() {}

    static Stream<Row> all() {
        return Stream.of(
                row(
                        "http",
                        "HttpClient.Builder",
                        app -> jdk(app.bean(HttpClient.Builder.class, HttpClient::newBuilder))),
                row("http", "HttpsURLConnection", HttpRows::urlConnection),
                row("http4", "builder", app -> http4(app, builder -> {})),
                row("http5", "classic", app -> http5(app, builder -> {})),
                row("http5", "async", app -> http5Async(app, builder -> {})),
                row("ahc", "builder", app -> ahc(app, builder -> {})),
                row("jetty", "client", HttpRows::jetty),
                row("netty", "client", HttpRows::netty),
                row("cometd", "long polling", HttpRows::cometd),
                row("jvm-default", "HttpClient", app -> jdk(HttpClient.newBuilder())),
                row("jvm-default", "HttpsURLConnection", HttpRows::urlConnection));
    }

    static Row.Caller page(Get get) {
        return server -> assertThat(get.body(server.resolve(server.getQuery() == null ? "/hello" : "/hello?keep")))
                .isEqualTo(WebBackend.HELLO);
    }

    static Row.Caller jdk(HttpClient.Builder builder) {
        HttpClient client = builder.build();
        return page(url -> client.send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString())
                .body());
    }

    static Row.Caller http4(App app, Consumer<org.apache.http.impl.client.HttpClientBuilder> own) {
        var builder = app.bean(
                org.apache.http.impl.client.HttpClientBuilder.class, org.apache.http.impl.client.HttpClients::custom);
        own.accept(builder);
        var client = app.closing(builder.build());
        return page(url -> client.execute(new org.apache.http.client.methods.HttpGet(url), new BasicResponseHandler()));
    }

    static Row.Caller http5(App app, Consumer<HttpClientBuilder> own) {
        HttpClientBuilder builder = app.bean(HttpClientBuilder.class, HttpClientBuilder::create);
        own.accept(builder);
        var client = app.closing(builder.build());
        return page(url -> client.execute(new HttpGet(url), new BasicHttpClientResponseHandler()));
    }

    static Row.Caller http5Async(App app, Consumer<HttpAsyncClientBuilder> own) {
        HttpAsyncClientBuilder builder = app.bean(HttpAsyncClientBuilder.class, HttpAsyncClientBuilder::create);
        own.accept(builder);
        CloseableHttpAsyncClient client = builder.build();
        app.closing(() -> client.close(CloseMode.IMMEDIATE));
        client.start();
        return page(url -> client.execute(SimpleRequestBuilder.get(url).build(), null)
                .get()
                .getBodyText());
    }

    static Row.Caller ahc(App app, Consumer<DefaultAsyncHttpClientConfig.Builder> own) {
        DefaultAsyncHttpClientConfig.Builder config = app.bean(DefaultAsyncHttpClientConfig.Builder.class, Dsl::config);
        own.accept(config);
        AsyncHttpClient client = app.closing(Dsl.asyncHttpClient(config.setShutdownQuietPeriod(Duration.ZERO)));
        return page(url -> client.prepareGet(url.toString()).execute().get().getResponseBody());
    }

    static Row.Caller cometd(App app) throws Exception {
        org.eclipse.jetty.client.HttpClient stock =
                app.containsBean("cometdHttpClient") ? null : started(app, new SslContextFactory.Client());
        return server -> {
            String url = server.resolve("/cometd").toString();
            JettyHttpClientTransport transport =
                    app.bean(JettyHttpClientTransport.class, () -> new JettyHttpClientTransport(null, stock));
            // One handshake and no more: a poll or a retry would open connections behind the test's back.
            BayeuxClient client = new BayeuxClient(url, transport) {
                @Override
                protected boolean scheduleConnect(long interval, long backOff) {
                    return true;
                }

                @Override
                protected boolean scheduleHandshake(long interval, long backOff) {
                    return true;
                }
            };
            app.closing(client::abort);
            CompletableFuture<Message> reply = new CompletableFuture<>();
            client.handshake(reply::complete);
            if (!reply.get().isSuccessful()) {
                throw new IOException(reply.get().toString());
            }
        };
    }

    private static Row.Caller urlConnection(App app) {
        return page(url -> {
            URLConnection connection = url.toURL().openConnection();
            app.getBeanProvider(HttpsConnections.class).ifAvailable(https -> https.configure(connection));
            try (InputStream in = connection.getInputStream()) {
                return new String(in.readAllBytes(), StandardCharsets.UTF_8);
            }
        });
    }

    private static Row.Caller jetty(App app) throws Exception {
        var client = started(app, app.bean(SslContextFactory.Client.class, SslContextFactory.Client::new));
        return page(url -> client.GET(url).getContentAsString());
    }

    private static org.eclipse.jetty.client.HttpClient started(App app, SslContextFactory.Client tls) throws Exception {
        var client = new org.eclipse.jetty.client.HttpClient();
        client.setSslContextFactory(tls);
        client.start();
        app.closing(client::stop);
        return client;
    }

    private static Row.Caller netty(App app) {
        SslContext tls = app.bean("nettyClientSslContext", SslContext.class, () -> null);
        var stock = reactor.netty.http.client.HttpClient.create();
        var client = tls == null ? stock : stock.secure(spec -> spec.sslContext(tls));
        return page(url ->
                client.get().uri(url).responseContent().aggregate().asString().block(Row.PATIENCE));
    }

    private static Row row(String component, String name, Row.Maker maker) {
        return new Row(component, name, WireProtocols.HTTPS, maker);
    }
}
