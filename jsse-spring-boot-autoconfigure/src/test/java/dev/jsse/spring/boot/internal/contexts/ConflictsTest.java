package dev.jsse.spring.boot.internal.contexts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConflictsTest {

    private static final Setting COMPONENT = Setting.property("ssl.component.tomcat");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            server.ssl.*                                     | key-managers and trust-managers
            spring.kafka.ssl.key-store-location              | key-managers.key-store.resource
            ssl.truststore.password in the consumer          | trust-managers.key-store.password
            sslrootcert in spring.datasource.url             | trust-managers.key-store.resource
            spring.mail.ssl.bundle                           | key-managers.bundle and trust-managers.bundle
            FTPSClient.setEnabledCipherSuites                | cipher-suites
            mail.smtp.ssl.protocols                          | secure-socket-protocols
            The customizer in A (setCertificateVerification) | server-parameters.client-authentication
            """)
    void namesThePropertyThatReplacesTheOtherSetting(String other, String replacement) {
        assertThat(Conflicts.error(COMPONENT, other, "TLS"))
                .hasMessageContainingAll(other, " and set " + replacement + " in the TLS context instead");
    }

    @Test
    void namesBothSettingsAndTakesNoBeanNameForAProperty() {
        assertThat(Conflicts.error(COMPONENT, "The bean 'keyStore'", "TLS"))
                .hasMessageContaining("Remove the bean 'keyStore' and configure the TLS context instead,"
                        + " or turn off ssl.component.tomcat.");
    }
}
