package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.TestCertificate;
import java.lang.reflect.Array;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestOperations;

/** By reflection, because the template and its builder are in other packages in each version of Boot. */
class TestRestTemplateTest extends ApplicationTest {

    private static final TestCertificate SHOP =
            CA.issue("shop").names("shop.example.com").build();

    @ContextConfiguration(initializers = OwnBuilder.class)
    @SpringBootTest(classes = Shop.class, webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
    static class WithOwnBuilder {}

    /** Declares a builder with the bundle that the property {@code own-bundle} names, if any. */
    static class OwnBuilder implements ApplicationContextInitializer<GenericApplicationContext> {

        @Override
        public void initialize(GenericApplicationContext application) {
            Class<Object> type = type("restclient.RestTemplateBuilder", "web.client.RestTemplateBuilder");
            Class<?> customizer = type("restclient.RestTemplateCustomizer", "web.client.RestTemplateCustomizer");
            application.registerBean("own", type, () -> {
                Object builder =
                        BeanUtils.instantiateClass(type.getConstructors()[0], Array.newInstance(customizer, 0));
                String bundle = application.getEnvironment().getRequiredProperty("own-bundle");
                return bundle.isEmpty()
                        ? builder
                        : ReflectionTestUtils.invokeMethod(
                                builder,
                                "sslBundle",
                                application.getBean(SslBundles.class).getBundle(bundle));
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {TOMCAT, HTTP})
    void itReachesTheSecuredPortAndNoOtherServer(String flag) {
        Object template = template(
                WebTestClientTest.OnRandomPort.class,
                context("ssl.config", SHOP, REQUIRE, flag, flag.equals(HTTP) ? "server.ssl.bundle=global-server" : ""));
        assertThat(get(template, "/peer")).isEqualTo("shop");
        assertThat(get(ReflectionTestUtils.invokeMethod(template, "withBasicAuth", "user", "secret"), "/peer"))
                .isEqualTo("shop");

        int other = port(run(shop(), context("ssl.config", SERVER, TOMCAT)));
        assertThatThrownBy(() -> get(template, "https://localhost:" + other + "/peer"))
                .hasStackTraceContaining("trusts only the application's own server");
    }

    @ParameterizedTest
    @CsvSource({"'', server", "alice-client, alice"})
    void aBuilderOfTheTestKeepsItsOwnBundle(String bundle, String seenAs) {
        String[] properties = context(
                "ssl.config", SERVER, context("ssl.contexts.alice", ALICE, TOMCAT, REQUIRE, "own-bundle=" + bundle));
        assertThat(get(template(WithOwnBuilder.class, properties), "/peer")).isEqualTo(seenAs);
    }

    @Test
    void aPlainServerIsStillReached() {
        assertThat(get(template(WebTestClientTest.OnRandomPort.class, context("ssl.config", SERVER)), "/peer"))
                .isEqualTo("nobody");
    }

    private Object template(Class<?> test, String[] properties) {
        return closing(TestContexts.of(test, properties, "resttestclient.autoconfigure.AutoConfigureTestRestTemplate"))
                .getBean(type("resttestclient.TestRestTemplate", "test.web.client.TestRestTemplate"));
    }

    private static String get(Object template, String url) {
        return ReflectionTestUtils.<RestOperations>invokeMethod(template, "getRestTemplate")
                .getForObject(url, String.class);
    }

    @SuppressWarnings("unchecked")
    private static Class<Object> type(String... names) {
        return (Class<Object>) Stream.of(names)
                .map(name -> "org.springframework.boot." + name)
                .filter(name -> ClassUtils.isPresent(name, null))
                .map(name -> ClassUtils.resolveClassName(name, null))
                .findFirst()
                .orElseThrow();
    }
}
