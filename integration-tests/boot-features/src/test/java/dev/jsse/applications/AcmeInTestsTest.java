package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestFiles;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** A user's tests run on the application's settings, and must not order from its CA. */
@Tag("slow")
@ExtendWith(OutputCaptureExtension.class)
class AcmeInTestsTest extends ApplicationTest {

    private final MockCa ca = closing(new MockCa());

    @SpringBootTest(classes = Shop.class)
    static class WholeApplication {}

    @Test
    void aSliceOrdersNothing() {
        AcmeManager acme = acmeOf(
                SlicesTest.UsersTest.class,
                ca.directory(),
                "webmvc.test.autoconfigure.WebMvcTest",
                "test.autoconfigure.web.servlet.WebMvcTest");

        assertThat(acme.status().nextAttempt()).isNull();
        assertThat(folder.resolve("acme")).doesNotExist();
    }

    @Test
    void aWholeApplicationOrdersOnlyFromLocalhost(CapturedOutput log) {
        // The same mock, spelled so that it passes for another host.
        AcmeManager acme = acmeOf(
                WholeApplication.class, ca.directory().replace("127.0.0.1", "[::ffff:127.0.0.1]") + "?key=hunter2");
        assertThat(acme.status().nextAttempt()).isNull();
        assertThat(folder.resolve("acme")).doesNotExist();
        assertThat(log)
                .contains("Nothing is ordered, because this is a test", "shop.test from https://")
                .doesNotContain("hunter2");

        AcmeManager local = acmeOf(WholeApplication.class, ca.directory());
        await().atMost(Duration.ofSeconds(60)).until(() -> local.missing().isEmpty());
        assertThat(log).contains("group.readiness.include: The indicator tls is down");
    }

    private AcmeManager acmeOf(Class<?> test, String directory, String... annotations) {
        String[] properties = {
            TOMCAT,
            "ssl.config.acme.domains=shop.test",
            "ssl.config.acme.directory=" + directory,
            "ssl.config.acme.trust=" + TestFiles.writeTrust(folder.resolve("mock.pem"), MockCa.ROOT),
            "ssl.config.acme.storage=" + folder.resolve("acme"),
            "management.endpoint.health.group.readiness.include=*"
        };
        TlsContexts contexts =
                closing(TestContexts.of(test, properties, annotations)).getBean(TlsContexts.class);
        return ((DefaultTlsContext) contexts.global().orElseThrow()).acme();
    }
}
