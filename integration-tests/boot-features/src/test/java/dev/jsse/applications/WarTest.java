package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.concurrent.atomic.AtomicReference;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.web.servlet.support.SpringBootServletInitializer;

/** The application in a container that it did not start. */
@Tag("slow")
class WarTest extends ApplicationTest {

    @Test
    void aFlagThatCannotRequireClientCertificatesStopsTheDeployment() throws LifecycleException {
        assertThat(failureOfDeploying(TOMCAT, REQUIRE))
                .hasStackTraceContaining("ssl.component.tomcat")
                .hasStackTraceContaining("client certificates would not be required");
        assertThat(failureOfDeploying(TOMCAT)).isNull();
        assertThat(failureOfDeploying(HTTP, REQUIRE)).isNull();
    }

    @SpringBootTest(classes = Shop.class)
    static class OnMockServlets {}

    @Test
    void aTestsMockEnvironmentIsNoContainer() {
        assertThat(closing(TestContexts.of(OnMockServlets.class, context("ssl.config", SERVER, TOMCAT, REQUIRE)))
                        .isActive())
                .isTrue();
    }

    private Throwable failureOfDeploying(String... properties) throws LifecycleException {
        AtomicReference<Throwable> outcome = new AtomicReference<>(new AssertionError("Never deployed"));
        SpringBootServletInitializer war = new SpringBootServletInitializer() {
            @Override
            protected SpringApplicationBuilder configure(SpringApplicationBuilder application) {
                return application
                        .sources(Shop.class)
                        .properties(DEFAULTS.toArray(String[]::new))
                        .properties(context("ssl.config", SERVER, properties));
            }
        };
        Tomcat container = new Tomcat();
        container.setBaseDir(folder.toString());
        Context root = container.addContext("", folder.toString());
        root.addServletContainerInitializer(
                (types, servlets) -> outcome.set(catchThrowable(() -> war.onStartup(servlets))), null);
        container.start();
        container.stop();
        container.destroy();
        return outcome.get();
    }
}
