package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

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

    private static String onAnyJdk(String summary) {
        return summary.replaceAll("\\d+ suites", "N suites").replace(System.lineSeparator(), "\n");
    }
}
