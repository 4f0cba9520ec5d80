package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.client.match.MockRestRequestMatchers.requestTo;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withSuccess;

import dev.jsse.kit.App;
import dev.jsse.kit.Row;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.JettyClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.HttpComponentsClientHttpConnector;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.http.client.reactive.JettyClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFunctions;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** Request factories, connectors and builders that the application makes with {@code new}. */
@SuppressWarnings("removal")
class OwnTransportsTest extends ConflictFixture {

    static Stream<Named<Supplier<ClientHttpRequestFactory>>> factories() {
        return Stream.of(
                Named.of("simple", SimpleClientHttpRequestFactory::new),
                Named.of("buffered", () -> new BufferingClientHttpRequestFactory(new SimpleClientHttpRequestFactory())),
                Named.of("JDK", JdkClientHttpRequestFactory::new),
                Named.of("Apache", HttpComponentsClientHttpRequestFactory::new),
                Named.of("Jetty", JettyClientHttpRequestFactory::new),
                Named.of("Reactor", ReactorClientHttpRequestFactory::new));
    }

    static Stream<Named<Supplier<ClientHttpConnector>>> connectors() {
        return Stream.of(
                Named.of("JDK", JdkClientHttpConnector::new),
                Named.of("Apache", () -> new HttpComponentsClientHttpConnector(HttpAsyncClients.createSystem())),
                Named.of("Jetty", JettyClientHttpConnector::new),
                Named.of("Reactor", ReactorClientHttpConnector::new));
    }

    @ParameterizedTest
    @MethodSource("factories")
    void springsFactoriesAreSecured(Supplier<ClientHttpRequestFactory> factory) throws Exception {
        App app = imperative();
        Row.Caller client = caller(app.getBean(RestClient.Builder.class).requestFactory(factory.get()));
        assertPlainHttpWorks(client);
        assertQuiet(client);

        // Spring Cloud's load balancer is such an interceptor, and may turn http into https.
        RestTemplate template = template(app);
        template.setRequestFactory(factory.get());
        template.getInterceptors()
                .add((request, body, next) -> next.execute(
                        new HttpRequestWrapper(request) {
                            @Override
                            public URI getURI() {
                                return URI.create(request.getURI().toString().replace("http:", "https:"));
                            }
                        },
                        body));
        assertQuiet(
                HttpRows.page(url -> template.getForObject(url.toString().replace("https:", "http:"), String.class)));
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void springsConnectorsAreSecured(Supplier<ClientHttpConnector> connector) throws Exception {
        Row.Caller client = caller(start("http", BootRows.REACTIVE, own -> {})
                .getBean(WebClient.Builder.class)
                .clientConnector(connector.get()));
        assertPlainHttpWorks(client);
        assertQuiet(client);
    }

    @Test
    void aFactoryKeepsItsTimeOutAndItsTrustElsewhere() throws Exception {
        SimpleClientHttpRequestFactory factory = new SimpleClientHttpRequestFactory();
        RestClient.Builder builder =
                imperative().getBean(RestClient.Builder.class).requestFactory(factory);
        assertQuiet(caller(builder));
        assertApplicationWins(caller(RestClient.builder().requestFactory(factory)));

        factory.setReadTimeout(50);
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> caller(builder).call(at(silent.getLocalPort())))
                    .hasRootCauseInstanceOf(SocketTimeoutException.class);
        }
    }

    @Test
    void anyOtherFactoryFailsItsHttpsCallsUnlessItIsExcepted() throws Exception {
        ClientHttpRequestFactory unknown = new SimpleClientHttpRequestFactory()::createRequest;
        Row.Caller refused =
                caller(imperative().getBean(RestClient.Builder.class).requestFactory(unknown));
        assertCallFails(refused, "http", "ssl.component.http.except");
        assertPlainHttpWorks(refused);

        properties.put("ssl.component.http.except", "mine");
        App app = start(
                "http",
                BootRows.IMPERATIVE,
                own -> own.registerBean("mine", ClientHttpRequestFactory.class, () -> unknown));
        assertApplicationWins(caller(app.getBean(RestClient.Builder.class).requestFactory(unknown)));
    }

    @Test
    void aFactoryMayWrapOneFromBootsBuilder() throws Exception {
        App app = imperative();
        ClientHttpRequestFactory boots =
                app.getBean(ClientHttpRequestFactoryBuilder.class).build();
        assertQuiet(caller(app.getBean(RestClient.Builder.class).requestFactory(boots::createRequest)));
    }

    @Test
    void aFactoryDoesNotPassForSomethingOfOursThatItAlsoHolds() {
        record Holding(ClientHttpRequestFactory used, Object beside) implements ClientHttpRequestFactory {
            @Override
            public ClientHttpRequest createRequest(URI uri, HttpMethod method) throws IOException {
                return (used == null ? new SimpleClientHttpRequestFactory() : used).createRequest(uri, method);
            }
        }
        @Configuration
        record Enclosing(RestClient other) {}
        App app = imperative();
        RestClient secured = app.getBean(RestClient.Builder.class).build();
        for (Holding factory : List.of(
                new Holding(new SimpleClientHttpRequestFactory(), secured),
                new Holding(null, app.getBean(SslBundles.class)),
                new Holding(null, new Enclosing(secured)))) {
            assertCallFails(
                    caller(app.getBean(RestClient.Builder.class).requestFactory(factory)),
                    "http",
                    "ssl.component.http.except");
        }
    }

    /** As for Spring Cloud's {@code @LoadBalanced}. */
    @Test
    void theApplicationsOwnBuildersAreSecured() throws Exception {
        App app = start("http", App.NO_PARTS, own -> {
            own.registerBean(RestClient.Builder.class, () -> RestClient.builder());
            own.registerBean(WebClient.Builder.class, WebClient::builder);
        });
        assertQuiet(BootRows.restClient(app));
        assertQuiet(BootRows.webClient(app));
    }

    @Test
    void mockServersAnswerHttpsCalls() {
        App app = imperative();
        URI url = at(front(WireProtocols.HTTPS, SERVER).port());
        RestClient.Builder builder = app.getBean(RestClient.Builder.class);
        RestTemplate template = template(app);
        MockRestServiceServer.bindTo(builder)
                .bufferContent()
                .build()
                .expect(requestTo(url))
                .andRespond(withSuccess().body("client"));
        MockRestServiceServer.createServer(template)
                .expect(requestTo(url))
                .andRespond(withSuccess().body("template"));
        assertThat(builder.build().get().uri(url).retrieve().body(String.class)).isEqualTo("client");
        assertThat(template.getForObject(url, String.class)).isEqualTo("template");
    }

    @Test
    void anExchangeFunctionIsAStubOrHidesAConnector() throws Exception {
        WebClient.Builder builder = start("http", BootRows.REACTIVE, own -> {}).getBean(WebClient.Builder.class);
        caller(builder.exchangeFunction(request -> Mono.just(ClientResponse.create(HttpStatus.OK)
                        .body(WebBackend.HELLO)
                        .build())))
                .call(at(front(WireProtocols.HTTPS, SERVER).port()));
        assertCallFails(
                caller(builder.exchangeFunction(ExchangeFunctions.create(new JdkClientHttpConnector()))),
                "http",
                "ExchangeFunction");
    }

    private App imperative() {
        return start("http", BootRows.IMPERATIVE, own -> {});
    }

    private static RestTemplate template(App app) {
        return ReflectionTestUtils.invokeMethod(app.getBean("restTemplateBuilder"), "build");
    }

    private static Row.Caller caller(RestClient.Builder builder) {
        RestClient client = builder.build();
        return HttpRows.page(url -> client.get().uri(url).retrieve().body(String.class));
    }

    private static Row.Caller caller(WebClient.Builder builder) {
        WebClient client = builder.build();
        return HttpRows.page(
                url -> client.get().uri(url).retrieve().bodyToMono(String.class).block(Row.PATIENCE));
    }
}
