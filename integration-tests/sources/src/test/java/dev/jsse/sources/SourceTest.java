package dev.jsse.sources;

import dev.jsse.TlsContext;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Starts an application as Boot does, and closes it after the test. */
abstract class SourceTest {

    static final TestCertificate CA = TestCertificate.ca("Our CA");
    static final TestCertificate SERVER = CA.localhost("server");
    static final String TOMCAT = "ssl.component.tomcat.use-global-ssl-context-parameters=true";
    static final String REQUIRE = "ssl.config.server-parameters.client-authentication=require";

    @TempDir
    Path folder;

    private final List<AutoCloseable> running = new ArrayList<>();

    @RestController
    @EnableAutoConfiguration
    static class Shop {

        @GetMapping("/peer")
        String home() {
            return "open";
        }
    }

    @AfterEach
    void stop() throws Exception {
        for (int i = running.size() - 1; i >= 0; i--) {
            running.get(i).close();
        }
    }

    <T extends AutoCloseable> T closing(T resource) {
        running.add(resource);
        return resource;
    }

    static SpringApplicationBuilder shop(Class<?>... beans) {
        return new SpringApplicationBuilder(Shop.class)
                .sources(beans)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "spring.main.banner-mode=off",
                        "spring.cloud.vault.enabled=false",
                        "spring.cloud.compatibility-verifier.enabled=false",
                        "management.endpoints.web.exposure.include=health,tls,metrics",
                        "management.endpoint.health.show-details=always")
                .registerShutdownHook(false);
    }

    /** With no server and lazy beans, which starts quickly. */
    static SpringApplicationBuilder bare(Class<?>... beans) {
        return shop(beans).web(WebApplicationType.NONE).lazyInitialization(true);
    }

    ConfigurableApplicationContext run(SpringApplicationBuilder application, String... properties) {
        return closing(application.run(
                Stream.of(properties).map(property -> "--" + property).toArray(String[]::new)));
    }

    static TlsContext global(ApplicationContext application) {
        return application.getBean(TlsContexts.class).global().orElseThrow();
    }

    static int port(ApplicationContext application) {
        return application.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    static HttpsProbe client(TestCertificate identity, TestCertificate... trusted) {
        return new HttpsProbe(PlainJsse.context(identity, trusted));
    }
}
