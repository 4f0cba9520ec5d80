package dev.jsse.internal.acme;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class StateTest {

    private static final Instant RETRY = Instant.parse("2027-01-02T03:04:05Z");
    private static final State FAILED = State.fresh(null)
            .with(new State.Setback(2, RETRY, Instant.EPOCH, "ab12", Fault.RATE_LIMITED, "C:\\é says\nfailures=0"));

    @Test
    void whatIsWrittenIsReadBack() throws IOException {
        assertThat(FAILED.format()).isASCII();
        assertThat(State.parse(FAILED.format(), null)).isEqualTo(FAILED);
        assertThat(State.parse(State.fresh(null).format(), null)).isEqualTo(State.fresh(null));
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

        assertThat(State.parse(stored, null)).isEqualTo(FAILED);
    }
}
