package dev.jsse.spring.boot.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.support.GenericApplicationContext;

class BootVersionCheckTest {

    @ParameterizedTest
    @ValueSource(strings = {"2.7.18", "3.0.0", "3.3.13", "3.4.13", "3.4.0-SNAPSHOT"})
    void anOlderBootIsRefusedByNameUnlessTheStarterIsOff(String version) {
        assertThatThrownBy(() -> new BootVersionCheck(version).initialize(new GenericApplicationContext()))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll("Spring Boot " + version, "3.5 or later");
        on(version)
                .withPropertyValues("jsse.enabled=false")
                .run(app -> assertThat(app).hasNotFailed());
    }

    @ParameterizedTest
    @ValueSource(strings = {"3.5.0", "3.5.16", "3.10.0", "4.0.0-M1", "4.2.0", "10.1.0"})
    void aLaterBootStarts(String version) {
        on(version).run(app -> assertThat(app).hasNotFailed());
    }

    @Test
    void everyApplicationHasTheCheck() {
        assertThat(new SpringApplication().getInitializers()).hasAtLeastOneElementOfType(BootVersionCheck.class);
    }

    private static ApplicationContextRunner on(String version) {
        return new ApplicationContextRunner().withInitializer(new BootVersionCheck(version));
    }
}
