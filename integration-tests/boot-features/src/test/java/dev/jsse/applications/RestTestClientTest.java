package dev.jsse.applications;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.test.web.servlet.client.RestTestClient;

/** Boot 4 alone has this client. */
class RestTestClientTest extends ApplicationTest {

    @ParameterizedTest
    @CsvSource({TOMCAT + ", server", "server.ssl.bundle=global-server, server", "jsse.enabled=false, nobody"})
    void itReachesTheRandomPort(String property, String seenAs) {
        closing(TestContexts.of(
                        WebTestClientTest.OnRandomPort.class,
                        context("ssl.config", SERVER, REQUIRE, property),
                        "resttestclient.autoconfigure.AutoConfigureRestTestClient"))
                .getBean(RestTestClient.class)
                .get()
                .uri("/peer")
                .exchange()
                .expectBody(String.class)
                .isEqualTo(seenAs);
    }
}
