package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.ClientTest;
import dev.jsse.testing.HttpsProbe;
import java.io.IOException;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.Configurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.util.ClassUtils;

/** A gRPC or RSocket server enforces {@code require}, so the web server beside it may be plain. */
@Tag("slow")
class BesidePlainWebServerTest extends ClientTest {

    private static final String PARTS =
            "Ssl|ReactiveWebServerFactory|NettyReactiveWebServer|" + RSocketServerTest.PARTS;

    @ParameterizedTest
    @CsvSource({"rsocket, spring.rsocket.server", "grpc-server, spring.grpc.server"})
    void theWebServerMayBePlainOnlyWhileTheOtherIsSecured(String component, String prefix) throws IOException {
        Assumptions.assumeTrue(
                component.equals("rsocket") || SpringBootVersion.getVersion().startsWith("4"));
        identity(SERVER);
        config("server-parameters.client-authentication", "require");
        assertThatThrownBy(this::run).rootCause().hasMessageContaining("would serve plain text");

        turnOn(component);
        properties.put(prefix + ".port", 0);
        properties.put(prefix + ".address", "127.0.0.1");
        int port = run().getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        assertThat(HttpsProbe.plainText(port, "/")).contains(" 200");
    }

    private ConfigurableApplicationContext run() {
        Class<?>[] parts = ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.matches("dev\\.jsse\\..*|.*\\.(GrpcServer|" + PARTS + ")AutoConfiguration"))
                .filter(name -> ClassUtils.isPresent(name, null))
                .map(name -> ClassUtils.resolveClassName(name, null))
                .toArray(Class<?>[]::new);
        ApplicationContextInitializer<GenericApplicationContext> handler = application -> {
            application.registerBean(HttpHandler.class, () -> (request, response) -> response.setComplete());
            new AnnotatedBeanDefinitionReader(application)
                    .register(Configurations.getClasses(AutoConfigurations.of(parts)));
        };
        return closing(new SpringApplicationBuilder(Object.class)
                .web(WebApplicationType.REACTIVE)
                .properties(properties)
                .properties("server.port=0", "server.address=127.0.0.1", "server.shutdown=immediate")
                .initializers(handler)
                .registerShutdownHook(false)
                .run());
    }
}
