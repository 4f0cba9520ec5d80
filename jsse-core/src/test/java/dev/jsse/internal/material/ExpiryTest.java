package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.pem;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.SSLContextParameters;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpiryTest extends Loading {

    @ParameterizedTest
    @CsvSource({
        "-PT1H, PT3H, VALID",
        "-PT16H, PT8H, VALID",
        "-PT19H, PT5H, EXPIRES_SOON",
        "-P60D, P30D, VALID",
        "-P70D, P20D, EXPIRES_SOON",
        "-P3000D, P31D, VALID",
        "-P3000D, P29D, EXPIRES_SOON",
        "-P2D, -PT1M, EXPIRED",
        "PT1H, P1D, NOT_YET_VALID"
    })
    void theExpiryWarningIsRelativeToTheLifetime(Duration from, Duration until, Expiry expected) {
        assertThat(Expiry.of(ROOT.issue("a").valid(from, until).build().certificate(), Instant.now()))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"-P2D, -P1D, has expired", "P1D, P2D, is not yet valid", "-PT23H, PT1H, expires soon"})
    void identitiesIssuersAndAnchorsAreWarnedOfWithDates(Duration from, Duration until, String state) {
        TestCertificate due = ROOT.issue("due").ca().valid(from, until).build();
        String dates = due.certificate().getNotBefore().toInstant() + " to "
                + due.certificate().getNotAfter().toInstant();

        for (SSLContextParameters parameters : List.of(
                keys(TestFiles.inline(due)),
                keys(TestFiles.inline(due.localhost("leaf"))),
                TestFiles.parameters(null, due))) {
            List<String> logged = CapturedLog.warningsOf(parameters::createSSLContext);
            assertThat(logged).singleElement().asString().contains("keyStore.resource", "'CN=due'", state, dates);
            assertThat(CapturedLog.warningsOf(parameters::createSSLContext)).isEqualTo(logged);
        }
    }

    @Test
    void anOldBundleDoesNotFloodTheLog() {
        assertThat(anchors(pem(IntStream.range(0, 20)
                        .mapToObj(i -> ROOT.issue("ca" + i).expired().build())
                        .toArray(TestCertificate[]::new))))
                .hasSize(20);
        assertThat(warnings).hasSize(9).last().asString().contains("12 more");
    }
}
