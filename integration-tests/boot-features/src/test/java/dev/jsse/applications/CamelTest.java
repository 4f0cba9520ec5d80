package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.SSLContextParameters;
import dev.jsse.testing.TestFiles;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** Camel's bean has the name that ours would have. */
class CamelTest extends ApplicationTest {

    private static final Class<?> CAMELS = org.apache.camel.support.jsse.SSLContextParameters.class;

    @Test
    void bothBeansLiveTogether() throws Exception {
        ApplicationContext application = run(
                shop(),
                context(
                        "ssl.config",
                        SERVER,
                        TOMCAT,
                        REQUIRE,
                        "spring.autoconfigure.exclude=",
                        "camel.ssl.key-managers.key-store.resource="
                                + TestFiles.writeKeys(folder.resolve("camel.p12"), CA.localhost("camel"))));

        assertThat(application.getBean("sslContextParameters")).isInstanceOf(CAMELS);
        assertThat(application.getBean(SSLContextParameters.class))
                .isSameAs(application.getBean("jsseSslContextParameters"));
        assertThat(client(ALICE).get(port(application)).server()).isEqualTo("server");
        client(null).assertRefused(port(application));
    }

    @Test
    void withoutCamelsBeanOursKeepsItsName() {
        assertThat(run(withNoServer(), context("ssl.config", SERVER)).getBeanNamesForType(SSLContextParameters.class))
                .containsExactly("sslContextParameters");
    }

    @Test
    void camelsBeanIsNoGlobalContext() {
        assertThatThrownBy(() -> run(withNoServer(OwnCamelBean.class), HTTP))
                .rootCause()
                .hasMessageContainingAll("there is no global context", "is Camel's own");
    }

    static class OwnCamelBean {

        @Bean
        org.apache.camel.support.jsse.SSLContextParameters sslContextParameters() {
            return new org.apache.camel.support.jsse.SSLContextParameters();
        }
    }
}
