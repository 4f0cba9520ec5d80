package dev.jsse.applications;

import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts {@link Shop} as Boot does, and closes it after the test. */
abstract class ApplicationTest {

    static final TestCertificate CA = TestCertificate.ca("Our CA");
    static final TestCertificate SERVER = CA.localhost("server");
    static final TestCertificate ALICE = CA.issue("alice").build();
    static final String TOMCAT = "ssl.component.tomcat.use-global-ssl-context-parameters=true";
    static final String HTTP = "ssl.component.http.use-global-ssl-context-parameters=true";
    static final String REQUIRE = "ssl.config.server-parameters.client-authentication=require";

    /** Camel takes long to start, so only the test of it has it. */
    static final List<String> DEFAULTS = List.of(
            "server.address=127.0.0.1",
            "server.port=0",
            "server.shutdown=immediate",
            "spring.main.banner-mode=off",
            "spring.main.lazy-initialization=true",
            "spring.autoconfigure.exclude=org.apache.camel.spring.boot.CamelAutoConfiguration");

    @TempDir
    Path folder;

    private final List<AutoCloseable> running = new ArrayList<>();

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

    Path write(String name, TestCertificate identity) {
        return TestFiles.write(folder.resolve(name + ".pem"), identity.chainPem() + identity.keyPem());
    }

    /** An identity in a file of its own name, and trust in our CA, and more properties. */
    String[] context(String prefix, TestCertificate identity, String... more) {
        return Stream.concat(
                        Stream.of(
                                prefix + ".key-managers.key-store.resource="
                                        + write(TestFiles.commonName(identity.certificate()), identity),
                                prefix + ".trust-managers.key-store.resource="
                                        + TestFiles.writeTrust(folder.resolve("ca.pem"), CA)),
                        Stream.of(more))
                .toArray(String[]::new);
    }

    static SpringApplicationBuilder shop(Class<?>... beans) {
        return new SpringApplicationBuilder(beans)
                .sources(Shop.class)
                .properties(DEFAULTS.toArray(String[]::new))
                .registerShutdownHook(false);
    }

    static SpringApplicationBuilder withNoServer(Class<?>... beans) {
        return shop(beans).web(WebApplicationType.NONE);
    }

    ConfigurableApplicationContext run(SpringApplicationBuilder application, String... properties) {
        return closing(application.run(arguments(properties)));
    }

    static String[] arguments(String... properties) {
        return Stream.of(properties).map(property -> "--" + property).toArray(String[]::new);
    }

    static int port(ApplicationContext application) {
        return application.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    static HttpsProbe client(TestCertificate identity) {
        return new HttpsProbe(PlainJsse.context(identity, CA));
    }
}
