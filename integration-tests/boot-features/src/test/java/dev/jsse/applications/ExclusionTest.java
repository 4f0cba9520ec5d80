package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An application may exclude any auto-configuration by name. */
class ExclusionTest extends ApplicationTest {

    @ParameterizedTest
    @ValueSource(strings = {"server.EmbeddedServerAutoConfiguration", "components.tomcat.TomcatTlsAutoConfiguration"})
    void aServerIsNotLeftInPlainText(String excluded) {
        String exclusion = "spring.autoconfigure.exclude=org.apache.camel.spring.boot.CamelAutoConfiguration,"
                + "dev.jsse.spring.boot.internal." + excluded;
        assertThatThrownBy(() -> run(shop(), context("ssl.config", SERVER, TOMCAT, exclusion)))
                .hasMessageContainingAll("ssl.component.tomcat", "its auto-configuration did not run");
    }
}
