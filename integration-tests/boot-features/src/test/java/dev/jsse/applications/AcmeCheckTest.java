package dev.jsse.applications;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.check.ConfigurationCheck;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.context.support.DefaultLifecycleProcessor;

class AcmeCheckTest extends ApplicationTest {

    /** Starts nothing, as in a real check, so that no certificate is ordered. */
    private static final class Unstarted extends DefaultLifecycleProcessor {

        @Override
        public void onRefresh() {}

        @Override
        public void onClose() {}
    }

    @Test
    void anExpiredStoredCertificatePassesSoThatTheApplicationCanRenewIt() throws Exception {
        MockCa ca = closing(new MockCa());
        var context =
                (DefaultTlsContext) load(ca).getBean(TlsContexts.class).global().orElseThrow();
        Path file = context.settings().acme().identityFile();
        TestCertificate expired = CA.issue("old").names("shop.test").expired().build();
        Files.createDirectories(file.getParent());
        TestFiles.write(file, expired.keyPem() + expired.chainPem());

        ByteArrayOutputStream output = new ByteArrayOutputStream();
        boolean passed = new ConfigurationCheck(load(ca), "").run(new PrintStream(output, true, UTF_8));

        assertThat(output.toString(UTF_8)).contains("CN=old", "EXPIRED", "The check passed.");
        assertThat(passed).isTrue();
        assertThat(ca.requests("")).isEmpty();
    }

    private ApplicationContext load(MockCa ca) {
        return run(
                withNoServer()
                        .initializers(application ->
                                application.getBeanFactory().registerSingleton("lifecycleProcessor", new Unstarted())),
                "jsse.check-min-validity=14d",
                "ssl.config.acme.domains=shop.test",
                "ssl.config.acme.challenge=http-01",
                "ssl.config.acme.directory=" + ca.directory(),
                "ssl.config.acme.trust=" + TestFiles.writeTrust(folder.resolve("mock.pem"), MockCa.ROOT),
                "ssl.config.acme.storage=" + folder.resolve("acme"));
    }
}
