package dev.jsse.oldboot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.Wire;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.client.RestTemplateBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

/** On Boot 3.3 and 3.4, a client has the context or start-up stops. Each way out that the error gives works. */
class OldBootTest extends ClientTest {

    private static final boolean BOOT_3_3 = SpringBootVersion.getVersion().startsWith("3.3.");
    private static final String EXCLUDE = "spring.autoconfigure.exclude";
    private static final String BOOT = "org.springframework.boot.autoconfigure.web.";
    private static final String IMPERATIVE =
            BOOT + "client.RestClientAutoConfiguration," + BOOT + "client.RestTemplateAutoConfiguration";

    private final Loopback backend = closing(new Loopback().serve(peer -> {
        String line;
        do {
            line = Loopback.readLine(peer);
        } while (!line.isEmpty());
        Loopback.writeLine(peer, "HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n");
    }));
    private final Wire https = backend::port;

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {}

    @Configuration(proxyBeanMethods = false)
    static class OwnConnector {

        @Bean
        JdkClientHttpConnector connector(HttpClient.Builder builder) {
            return new JdkClientHttpConnector(builder.build());
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class OnTheDefault {

        @Bean
        HttpClient early() {
            return HttpClient.newHttpClient();
        }
    }

    @Test
    void webClientStopsStartUpUntilItHasAConnectorOnTheContext() throws Exception {
        turnOn("http");
        properties.put(EXCLUDE, IMPERATIVE);
        assertStops(this::run, "http", "webClientBuilder");

        WebClient client =
                run(OwnConnector.class).getBean(WebClient.Builder.class).build();
        assertSecured(url -> client.get().uri(url).retrieve().toBodilessEntity().block(Row.PATIENCE));
    }

    @Test
    void restClientAndRestTemplateAreSecuredOrStopStartUp() throws Exception {
        turnOn("http");
        if (BOOT_3_3) {
            assertStops(() -> run(OwnConnector.class), "http", "[restClientBuilder, restTemplateBuilder]");
            return;
        }
        ConfigurableApplicationContext app = run(OwnConnector.class);
        RestClient client = app.getBean(RestClient.Builder.class).build();
        assertSecured(url -> client.get().uri(url).retrieve().toBodilessEntity());
        assertSecured(url -> app.getBean(RestTemplateBuilder.class).build().getForObject(url, String.class));
    }

    @Test
    void otherComponentsStillWork() throws Exception {
        turnOn("mail");
        turnOn("jvm-default");
        properties.put("spring.mail.host", "localhost");
        properties.put("spring.mail.protocol", "smtps");
        ConfigurableApplicationContext app = run(OnTheDefault.class);
        assertSecured(url -> app.getBean(HttpClient.class)
                .send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.discarding()));
        JavaMailSenderImpl sender = app.getBean(JavaMailSenderImpl.class);
        assertThat(sender.getSession().getProperty("mail.smtp.starttls.required"))
                .isEqualTo("true");
    }

    private void assertSecured(Row.Caller client) throws Exception {
        assertThat(visit(client, front(https, SERVER)).client()).isEqualTo("alice");
        assertRefuses(client, front(https, FOREIGN_SERVER));
    }

    private ConfigurableApplicationContext run(Class<?>... own) {
        return closing(new SpringApplicationBuilder(own)
                .sources(Application.class)
                .web(WebApplicationType.NONE)
                .properties(properties)
                .run());
    }
}
