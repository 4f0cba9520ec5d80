package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslManagerBundle;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;

@ExtendWith(OutputCaptureExtension.class)
class SummaryTest extends ApplicationTest {

    @Test
    void theManualShowsWhatIsLogged(CapturedOutput output) throws Exception {
        run(
                shop(),
                context(
                        "ssl.config",
                        CA.localhost("shop"),
                        TOMCAT,
                        HTTP,
                        REQUIRE,
                        "spring.data.redis.ssl.bundle=global-client"));

        String manual = Files.readString(Path.of("../../docs/operations.md"));
        int start = manual.indexOf("TLS is set up:");
        assertThat(onAnyJdk(output.getAll())).contains(onAnyJdk(manual.substring(start, manual.indexOf("```", start))));
    }

    /** Takes the managers and no options, as Spring Cloud Gateway does. */
    static class Gateway {

        @Bean
        SSLContext fromManagers(SslBundles bundles) throws Exception {
            SslManagerBundle managers = bundles.getBundle("global-client").getManagers();
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(
                    managers.getKeyManagers(), managers.getTrustManagerFactory().getTrustManagers(), null);
            return context;
        }
    }

    static class Whole {

        @Bean
        SSLContext whole(SslBundles bundles) {
            return bundles.getBundle("global-client").createSslContext();
        }
    }

    @Test
    void itClaimsForABundlesUserOnlyWhatThatUserTakes(CapturedOutput output) throws Exception {
        var application = run(
                withNoServer(Gateway.class, Whole.class),
                context("ssl.config", ALICE, "ssl.config.preset=modern", "spring.main.lazy-initialization=false"));

        shakeOnTls12(application.getBean("fromManagers", SSLContext.class));
        assertThatThrownBy(() -> shakeOnTls12(application.getBean("whole", SSLContext.class)))
                .isInstanceOf(SSLException.class);
        assertThat(output.getAll())
                .contains(
                        "$Gateway takes no more than the keys and trust, so the context's protocols and suites are NOT",
                        "$Whole takes the whole SSLContext");
    }

    private static void shakeOnTls12(SSLContext client) throws SSLException {
        SSLEngine server = PlainJsse.context(SERVER).createSSLEngine();
        server.setEnabledProtocols(new String[] {"TLSv1.2"});
        Handshake.between(client.createSSLEngine("localhost", 1), server);
    }

    private static String onAnyJdk(String summary) {
        return summary.replaceAll("\\d+ suites", "N suites").replace(System.lineSeparator(), "\n");
    }
}
