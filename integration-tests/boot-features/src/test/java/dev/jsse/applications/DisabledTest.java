package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.HttpsProbe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class DisabledTest extends ApplicationTest {

    private static final String MISSING = "ssl.config.key-managers.key-store.resource=/no/such/key.pem";

    @Test
    void theSwitchTurnsEverythingOffWithOneWarning(CapturedOutput output) throws Exception {
        ApplicationContext application = run(shop(VaultTest.Keys.class), MISSING, TOMCAT, HTTP, "jsse.enabled=false");

        assertThat(HttpsProbe.plainText(port(application), "/peer")).contains("nobody");
        assertThat(application.getBean(TlsContexts.class).global()).isEmpty();
        assertThat(application.getBean(SslBundles.class).getBundleNames()).isEmpty();
        assertThat(output.getAll().lines().filter(line -> line.contains("WARN")))
                .singleElement()
                .asString()
                .contains("jsse.enabled is false");
    }

    @Test
    void withoutItTheMissingKeyStopsStartUp() {
        assertThatThrownBy(() -> run(shop(), MISSING, TOMCAT)).hasStackTraceContaining("/no/such/key.pem");
    }
}
