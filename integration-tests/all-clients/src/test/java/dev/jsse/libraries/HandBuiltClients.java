package dev.jsse.libraries;

import static dev.jsse.libraries.Library.expectingHello;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.libraries.Library.Call;
import feign.Feign;
import feign.RequestLine;
import feign.Retryer;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.client.ActiveMQClient;
import org.apache.hc.client5.http.impl.classic.BasicHttpClientResponseHandler;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.impl.client.BasicResponseHandler;
import org.apache.http.impl.client.HttpClientBuilder;
import org.asynchttpclient.Dsl;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jsoup.Jsoup;
import org.springframework.web.client.RestClient;
import org.springframework.web.socket.client.standard.StandardWebSocketClient;
import org.springframework.web.socket.handler.TextWebSocketHandler;
import reactor.netty.http.client.HttpClient;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisConnectionException;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.http.apache.ApacheHttpClient;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.sts.StsClient;

/** Clients that are no beans. The server speaks only HTTP, so it hangs up on the others after their first bytes. */
final class HandBuiltClients {

    interface Greetings {
        @RequestLine("GET /hello")
        String hello();
    }

    private HandBuiltClients() {}

    static Call restClient(String url, Deployment deployment) {
        RestClient client = RestClient.create();
        return expectingHello(() -> client.get().uri(url + "/hello").retrieve().body(String.class));
    }

    static Call okHttp(String url, Deployment deployment) {
        OkHttpClient client = new OkHttpClient();
        Request request = new Request.Builder().url(url + "/hello").build();
        return expectingHello(() -> client.newCall(request).execute().body().string());
    }

    static Call apache4(String url, Deployment deployment) {
        var client = deployment.closing(HttpClientBuilder.create().build());
        return expectingHello(() -> client.execute(new HttpGet(url + "/hello"), new BasicResponseHandler()));
    }

    static Call apache5(String url, Deployment deployment) {
        var client = deployment.closing(HttpClients.createDefault());
        return expectingHello(() -> client.execute(
                ClassicRequestBuilder.get(url + "/hello").build(), new BasicHttpClientResponseHandler()));
    }

    static Call reactorNetty(String url, Deployment deployment) {
        HttpClient client = HttpClient.create();
        return expectingHello(() -> client.get()
                .uri(url + "/hello")
                .responseSingle((response, body) -> body.asString())
                .block());
    }

    static Call jetty(String url, Deployment deployment) throws Exception {
        var client = new org.eclipse.jetty.client.HttpClient();
        client.start();
        deployment.closing(client::stop);
        return expectingHello(() -> client.GET(url + "/hello").getContentAsString());
    }

    static Call feign(String url, Deployment deployment) {
        return expectingHello(Feign.builder().retryer(Retryer.NEVER_RETRY).target(Greetings.class, url)::hello);
    }

    static Call awsSdk(String url, Deployment deployment) {
        System.setProperty("aws.disableEc2Metadata", "true");
        StsClient client = deployment.closing(StsClient.builder()
                .httpClientBuilder(ApacheHttpClient.builder())
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("test", "test")))
                .region(Region.EU_WEST_1)
                .defaultsMode(DefaultsMode.STANDARD)
                .endpointOverride(URI.create(url))
                .overrideConfiguration(settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry())
                        .defaultProfileFile(ProfileFile.aggregator().build()))
                .build());
        return expectingHello(() -> client.getCallerIdentity().account());
    }

    static Call artemis(String url, Deployment deployment) throws Exception {
        var locator = deployment.closing(
                ActiveMQClient.createServerLocator(url.replace("https:", "tcp:") + "?sslEnabled=true&callTimeout=100"));
        return () -> assertThatThrownBy(locator::createSessionFactory).isInstanceOf(ActiveMQException.class);
    }

    static Call otlpExporter(String url, Deployment deployment) {
        OtlpHttpSpanExporter exporter = deployment.closing(OtlpHttpSpanExporter.builder()
                .setEndpoint(url + "/v1/traces")
                .setRetryPolicy(null)
                .build());
        return () -> assertThat(exporter.export(List.of()).join(30, SECONDS).isSuccess())
                .isTrue();
    }

    static Call webSocket(String url, Deployment deployment) {
        StandardWebSocketClient client = new StandardWebSocketClient();
        return () -> client.execute(new TextWebSocketHandler(), url.replace("https:", "wss:") + "/socket")
                .get()
                .close();
    }

    static Call asyncHttpClient(String url, Deployment deployment) {
        var client = deployment.closing(Dsl.asyncHttpClient(Dsl.config().setShutdownQuietPeriod(Duration.ZERO)));
        return expectingHello(
                () -> client.prepareGet(url + "/hello").execute().get().getResponseBody());
    }

    static Call vertx(String url, Deployment deployment) {
        System.setProperty("vertx.disableDnsResolver", "true");
        Vertx vertx = Vertx.vertx();
        deployment.closing(vertx::close);
        var client = vertx.createHttpClient();
        return expectingHello(() -> client.request(new RequestOptions().setAbsoluteURI(url + "/hello"))
                .compose(request -> request.send().compose(HttpClientResponse::body))
                .toCompletionStage()
                .toCompletableFuture()
                .get()
                .toString());
    }

    static Call jsoup(String url, Deployment deployment) {
        return expectingHello(() ->
                Jsoup.connect(url + "/hello").ignoreContentType(true).execute().body());
    }

    static Call jedis(String url, Deployment deployment) {
        URI address = URI.create(url.replace("https:", "rediss:"));
        return () -> assertThatThrownBy(() -> {
                    try (Jedis jedis = new Jedis(address, 30_000)) {
                        jedis.ping();
                    }
                })
                .isInstanceOf(JedisConnectionException.class);
    }

    static Call paho(String url, Deployment deployment) throws MqttException {
        MqttClient client =
                deployment.closing(new MqttClient(url.replace("https:", "ssl:"), "shop", new MemoryPersistence()));
        return () -> assertThatThrownBy(client::connect).isInstanceOf(MqttException.class);
    }
}
