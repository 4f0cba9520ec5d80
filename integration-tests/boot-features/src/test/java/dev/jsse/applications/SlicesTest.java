package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationContext;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

class SlicesTest extends ApplicationTest {

    private static final String[] WEB_MVC = {
        "webmvc.test.autoconfigure.WebMvcTest", "test.autoconfigure.web.servlet.WebMvcTest"
    };
    private static final String[] REST_CLIENT = {
        "restclient.test.autoconfigure.RestClientTest", "test.autoconfigure.web.client.RestClientTest"
    };
    private static final String[] REDIS = {
        "data.redis.test.autoconfigure.DataRedisTest", "test.autoconfigure.data.redis.DataRedisTest"
    };
    private static final String EAGER = "spring.main.lazy-initialization=false";

    static class UsersTest {}

    static Stream<Object> slices() {
        return Stream.of(WEB_MVC, REST_CLIENT, REDIS).map(names -> new Object[] {names});
    }

    @ParameterizedTest
    @MethodSource("slices")
    void aSliceHasOurBundles(String[] slice) throws Exception {
        ApplicationContext application = slice(
                slice,
                context("ssl.config", SERVER, TOMCAT, HTTP, EAGER, "spring.data.redis.ssl.bundle=global-client"));

        assertThat(Handshake.between(
                                PlainJsse.context(null, CA),
                                application
                                        .getBean(SslBundles.class)
                                        .getBundle("global-server")
                                        .createSslContext())
                        .serverName())
                .isEqualTo("server");
    }

    @Test
    void aComponentThatIsOnSecuresTheSlicesClient() {
        String[] flag =
                context("ssl.config", ALICE, EAGER, "ssl.component.redis.use-global-ssl-context-parameters=true");
        assertThat(slice(REDIS, flag).getBean(LettuceConnectionFactory.class).isUseSsl())
                .isTrue();
        assertThat(slice(REDIS, context("ssl.config", ALICE, EAGER))
                        .getBean(LettuceConnectionFactory.class)
                        .isUseSsl())
                .isFalse();
    }

    @Test
    void aSliceThatMakesNoConnectionNeedsNoKeys() {
        ApplicationContext application = slice(
                WEB_MVC,
                EAGER,
                TOMCAT,
                HTTP,
                "ssl.component.redis.use-global-ssl-context-parameters=true",
                "ssl.config.key-managers.key-store.resource=/no/such/key.pem");

        assertThat(application.containsBean("mockMvc")).isTrue();
        assertThatThrownBy(application.getBean(TlsContexts.class)::global).hasMessageContaining("/no/such/key.pem");
    }

    private ApplicationContext slice(String[] annotation, String... properties) {
        return closing(TestContexts.of(UsersTest.class, properties, annotation));
    }
}
