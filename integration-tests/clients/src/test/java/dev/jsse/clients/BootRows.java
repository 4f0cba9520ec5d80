package dev.jsse.clients;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.http.client.reactive.ClientHttpConnectorBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** Boot's three builders, on each request factory and connector. The properties are those of both Boot versions. */
final class BootRows {

    static final String IMPERATIVE = "(Imperative)?HttpClient|RestClient|RestTemplate";
    static final String REACTIVE = "(Reactive)?HttpClient|ClientHttpConnector|WebClient";

    private static final List<String> CONNECTORS = List.of("http-components", "jetty", "reactor", "jdk");

    private BootRows() {}

    static Stream<Row> all() {
        return Stream.concat(
                Stream.concat(CONNECTORS.stream(), Stream.of("simple"))
                        .flatMap(library -> Stream.of(
                                row("RestClient", library, IMPERATIVE, BootRows::restClient),
                                row("RestTemplate", library, IMPERATIVE, BootRows::restTemplate))),
                CONNECTORS.stream().map(library -> row("WebClient", library, REACTIVE, BootRows::webClient)));
    }

    static Row.Caller restClient(ApplicationContext app) {
        RestClient client = app.getBean(RestClient.Builder.class).build();
        return HttpRows.page(url -> client.get().uri(url).retrieve().body(String.class));
    }

    static Row.Caller webClient(ApplicationContext app) {
        WebClient client = app.getBean(WebClient.Builder.class).build();
        return HttpRows.page(
                url -> client.get().uri(url).retrieve().bodyToMono(String.class).block(Row.PATIENCE));
    }

    /** The builder's package differs between the lines. */
    @SuppressWarnings("removal")
    /** Boot's client in an application that has this builder, of either kind, as a bean. */
    static Row.Caller clientOn(ClientTest test, Object builder) {
        return builder instanceof ClientHttpRequestFactoryBuilder<?> factory
                ? restClient(test.start(
                        "http",
                        IMPERATIVE,
                        app -> app.registerBean(ClientHttpRequestFactoryBuilder.class, () -> factory)))
                : webClient(test.start(
                        "http",
                        REACTIVE,
                        app -> app.registerBean(
                                ClientHttpConnectorBuilder.class, () -> (ClientHttpConnectorBuilder<?>) builder)));
    }

    private static Row.Caller restTemplate(App app) {
        RestTemplate client = ReflectionTestUtils.invokeMethod(app.getBean("restTemplateBuilder"), "build");
        return HttpRows.page(url -> client.getForObject(url, String.class));
    }

    private static Row row(String client, String library, String parts, Row.Maker maker) {
        Map<String, Object> choice = parts.equals(REACTIVE)
                ? Map.of(
                        "spring.http.clients.reactive.connector", library,
                        "spring.http.reactiveclient.connector", library)
                : Map.of("spring.http.clients.imperative.factory", library, "spring.http.client.factory", library);
        return new Row("http", client + " on " + library, WireProtocols.HTTPS, parts, choice, maker);
    }
}
