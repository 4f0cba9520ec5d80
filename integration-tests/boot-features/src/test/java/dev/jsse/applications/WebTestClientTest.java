package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.web.reactive.server.WebTestClient;

class WebTestClientTest extends ApplicationTest {

    @SpringBootTest(classes = Shop.class, webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
    static class OnRandomPort {}

    @Test
    void itReachesTheSecuredPortAndNoOtherServer() {
        WebTestClient client = closing(TestContexts.of(
                        OnRandomPort.class,
                        context(
                                "ssl.config",
                                CA.issue("shop").names("shop.example.com").build(),
                                TOMCAT,
                                REQUIRE),
                        "webtestclient.autoconfigure.AutoConfigureWebTestClient"))
                .getBean(WebTestClient.class);
        client.get().uri("/peer").exchange().expectBody(String.class).isEqualTo("shop");

        int other = port(run(shop(), context("ssl.config", SERVER, TOMCAT)));
        assertThatThrownBy(() ->
                        client.get().uri("https://localhost:" + other + "/peer").exchange())
                .hasStackTraceContaining("trusts only the application's own server");
    }
}
