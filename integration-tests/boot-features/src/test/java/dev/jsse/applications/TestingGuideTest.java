package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.springframework.boot.test.context.SpringBootTest.WebEnvironment.RANDOM_PORT;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.ManualPage;
import dev.jsse.testing.Unchecked;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextConfiguration;

/** The test that the guide to testing shows, on the guide's configuration. */
@SpringBootTest(classes = Shop.class, webEnvironment = RANDOM_PORT)
@ContextConfiguration(initializers = TestingGuideTest.GuideYaml.class)
@DirtiesContext
class TestingGuideTest {

    private static final ManualPage GUIDE = ManualPage.named("testing.md");

    static class GuideYaml implements ApplicationContextInitializer<ConfigurableApplicationContext> {

        @Override
        public void initialize(ConfigurableApplicationContext application) {
            var yaml = new ByteArrayResource(GUIDE.block("dev-certificates").getBytes(StandardCharsets.UTF_8));
            Unchecked.get(() -> new YamlPropertySourceLoader().load("guide", yaml))
                    .forEach(application.getEnvironment().getPropertySources()::addLast);
            TestPropertyValues.of(ApplicationTest.DEFAULTS).applyTo(application);
        }
    }

    @Test
    void theGuideShowsThisTest() {
        GUIDE.assertRecipeIsIn(
                Path.of("../boot-features/src/test/java/dev/jsse/applications/TestingGuideTest.java"), "anonymous");
    }

    @Test
    void onlyAClientWithACertificateIsAdmitted(@Autowired TlsContexts contexts, @LocalServerPort int port)
            throws Exception {
        TlsSide client = contexts.global().orElseThrow().client();
        SSLContext anonymous = SSLContext.getInstance("TLS");
        anonymous.init(null, client.trustManagerFactory().getTrustManagers(), null);

        assertThat(status(client.sslContext(), port)).isEqualTo(200);
        assertThatIOException().isThrownBy(() -> status(anonymous, port));
    }

    int status(SSLContext tls, int port) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create("https://localhost:" + port + "/peer"))
                .build();
        return HttpClient.newBuilder()
                .sslContext(tls)
                .build()
                .send(request, BodyHandlers.discarding())
                .statusCode();
    }
}
