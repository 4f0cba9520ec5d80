package dev.jsse.libraries;

import static dev.jsse.libraries.Library.expectingHello;
import static org.assertj.core.api.Assertions.assertThat;

import co.elastic.clients.elasticsearch.ElasticsearchClient;
import com.netflix.discovery.EurekaClient;
import dev.jsse.libraries.Library.Call;
import dev.jsse.libraries.Library.Factory;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;

/** Clients that Spring Boot and Spring Cloud make from properties, none of which is about TLS. */
final class ConfiguredClients {

    @FeignClient(name = "greetings", url = "${greetings.url}")
    interface Greetings {
        @GetMapping("/hello")
        String hello();
    }

    @EnableFeignClients(clients = Greetings.class)
    static class Shop {
        /** Spring Boot 3.5 would otherwise ask Gateway's callers to log in. */
        @Bean
        SecurityWebFilterChain open() {
            return ServerHttpSecurity.http().build();
        }
    }

    private ConfiguredClients() {}

    /** Starts an application with Gateway, OpenFeign and the clients of Eureka and Elasticsearch. */
    static void startShop(Deployment deployment, String... more) {
        Stream<String> properties = Stream.of(
                "spring.main.web-application-type=reactive",
                "spring.elasticsearch.uris="
                        + deployment.server(Library.ELASTICSEARCH).url(),
                // A reactive application on Spring Boot 3.5 lacks the converters of the default decoder.
                "spring.cloud.openfeign.client.config.greetings.decoder=feign.codec.StringDecoder",
                "greetings.url=" + deployment.server(Library.OPEN_FEIGN).url(),
                "spring.cloud.gateway.server.webflux.enabled=true",
                "spring.cloud.gateway.server.webflux.routes[0].id=hello",
                "spring.cloud.gateway.server.webflux.routes[0].predicates[0]=Path=/hello",
                "spring.cloud.gateway.server.webflux.routes[0].uri="
                        + deployment.server(Library.GATEWAY_ROUTE).url(),
                "eureka.client.enabled=true",
                "eureka.client.register-with-eureka=false",
                "eureka.client.registry-fetch-interval-seconds=3600",
                "eureka.client.service-url.defaultZone="
                        + deployment.server(Library.EUREKA).url() + "/eureka/");
        deployment.start(Shop.class, Stream.concat(properties, Stream.of(more)).toArray(String[]::new));
    }

    static Call elasticsearch(String url, Deployment deployment) {
        ElasticsearchClient client = deployment.application().getBean(ElasticsearchClient.class);
        return () -> assertThat(client.ping().value()).isTrue();
    }

    static Call eureka(String url, Deployment deployment) {
        EurekaClient client = deployment.application().getBean(EurekaClient.class);
        return expectingHello(() -> client.getApplications(url).getAppsHashCode());
    }

    static Call openFeign(String url, Deployment deployment) {
        return expectingHello(deployment.application().getBean(Greetings.class)::hello);
    }

    static Call gatewayRoute(String url, Deployment deployment) {
        String port = deployment.application().getEnvironment().getProperty("local.server.port");
        return HandBuiltClients.restClient("http://127.0.0.1:" + port, deployment);
    }

    static String[] configServer(String url) {
        return new String[] {"spring.cloud.config.enabled=true", "spring.config.import=configserver:" + url};
    }

    static String[] vault(String url) {
        return new String[] {
            "spring.cloud.vault.enabled=true",
            "spring.cloud.vault.uri=" + url,
            "spring.cloud.vault.token=test",
            "spring.cloud.vault.fail-fast=true",
            "spring.cloud.vault.session.lifecycle.enabled=false",
            "spring.config.import=vault://secret/shop"
        };
    }

    /** With leases, Spring Cloud Vault 5.1 reads nothing on a refresh. */
    static String[] vaultWithoutLeases(String url) {
        return StringUtils.addStringToArray(vault(url), "spring.cloud.vault.config.lifecycle.enabled=false");
    }

    /** Each call starts an application, which imports before it has any bean. */
    static Factory starting(Function<String, String[]> properties) {
        return (url, deployment) -> expectingHello(() -> {
            try (var application = deployment.start(Deployment.Application.class, properties.apply(url))) {
                return application.getEnvironment().getProperty("greeting");
            }
        });
    }

    /** Each call makes a running application import again. */
    static Factory refreshing(Function<String, String[]> properties) {
        return (url, deployment) -> deployment
                .start(Deployment.Application.class, properties.apply(url))
                .getBean(ContextRefresher.class)::refresh;
    }
}
