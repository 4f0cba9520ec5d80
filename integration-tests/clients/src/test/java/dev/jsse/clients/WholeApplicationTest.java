package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.aot.AbstractAotProcessor;
import org.springframework.context.aot.ContextAotProcessor;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.web.client.RestClient;

/** All client components at once, beside all of Boot's auto-configurations. */
class WholeApplicationTest extends ClientTest {

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {}

    @BeforeEach
    void turnAllOn() {
        // Two would secure the embedded server, and the JVM-wide ones would hide another component's failure.
        ClientContractTest.rows()
                .map(Row::component)
                .filter(component ->
                        !Set.of("jetty", "netty", "jvm-default", "all-clients").contains(component))
                .forEach(this::turnOn);
        properties.put("spring.mail.host", "localhost");
    }

    /** In a reactive application Boot defines no request factory builder, yet may define a client builder. */
    @ParameterizedTest
    @CsvSource({"none, false", "reactive, false", "none, true"})
    void theClientsAreSecuredWhenBeansAreLazy(String kind, boolean besideAllClients) throws Exception {
        if (besideAllClients) {
            // Its context has no identity, so each component must keep its own.
            properties.put("ssl.component.all-clients.ssl-context-parameters.preset", "modern");
        }
        properties.putAll(Map.of(
                "spring.main.web-application-type",
                kind,
                "spring.main.lazy-initialization",
                true,
                "spring.threads.virtual.enabled",
                true,
                "server.address",
                "127.0.0.1",
                "server.port",
                0,
                "server.shutdown",
                "immediate"));
        ConfigurableApplicationContext app = closing(new SpringApplicationBuilder(Application.class)
                .properties(properties)
                .run());
        List<Row.Caller> clients = new ArrayList<>();
        clients.add(server -> CxfRows.restClient(server).get(String.class));
        clients.add(BootRows.webClient(app));
        if (kind.equals("none") || app.getBeanNamesForType(RestClient.Builder.class).length > 0) {
            clients.add(BootRows.restClient(app));
        }
        for (Row.Caller client : clients) {
            assertThat(visit(client, front(WireProtocols.HTTPS, SERVER)).client())
                    .isEqualTo("alice");
        }
        assertThat(visit(MailRows.send(app), front(WireProtocols.SMTP, SERVER)).client())
                .isEqualTo("alice");
    }

    @Test
    void processingAheadOfTimeLoadsNoContext() throws Exception {
        List.of("jetty", "netty", "jvm-default", "all-clients").forEach(this::turnOn);
        config("key-managers.key-store.resource", folder.resolve("only-at-run-time.pem"));
        SSLContext before = SSLContext.getDefault();
        Path generated = folder.resolve("generated");
        AbstractAotProcessor.Settings settings = AbstractAotProcessor.Settings.builder()
                .sourceOutput(generated.resolve("sources"))
                .resourceOutput(generated.resolve("resources"))
                .classOutput(generated.resolve("classes"))
                .groupId("test")
                .artifactId("test")
                .build();
        new ContextAotProcessor(Application.class, settings) {
            @Override
            protected GenericApplicationContext prepareApplicationContext(Class<?> application) {
                // Without Boot's request factory builder, so that ours is generated too.
                return closing(new App(properties)).autoConfigure(MailRows.PARTS);
            }
        }.process();
        assertThat(generated)
                .isDirectoryRecursivelyContaining("glob:**/CxfTlsAutoConfiguration*.java")
                .isDirectoryRecursivelyContaining("glob:**/ClientHttpRequestFactoryBuilder*.java");
        assertThat(SSLContext.getDefault()).isSameAs(before);
    }
}
