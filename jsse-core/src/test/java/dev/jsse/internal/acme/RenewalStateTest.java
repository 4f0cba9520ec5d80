package dev.jsse.internal.acme;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class RenewalStateTest {

    private static final Instant RETRY = Instant.parse("2027-01-02T03:04:05Z");
    private static final RenewalState FAILED = RenewalState.fresh(null)
            .with(new RenewalState.Backoff(
                    2, RETRY, Instant.EPOCH, "ab12", OrderFailureReason.RATE_LIMITED, "C:\\é says\nfailures=0"));

    @Test
    void whatIsWrittenIsReadBack() throws IOException {
        assertThat(FAILED.format()).isASCII();
        assertThat(RenewalState.parse(FAILED.format(), null)).isEqualTo(FAILED);
        assertThat(RenewalState.parse(RenewalState.fresh(null).format(), null)).isEqualTo(RenewalState.fresh(null));
    }

    @Test
    void aStoredFileMayLeaveOutWhatIsNotSet() throws IOException {
        String stored = """
                certificate=none
                failures=2
                retry-at=2027-01-02T03:04:05Z
                settings=ab12
                fault=rate-limited
                error=C:\\u005c\\u00e9 says\\u000afailures=0
                """;

        assertThat(RenewalState.parse(stored, null)).isEqualTo(FAILED);
    }
}
