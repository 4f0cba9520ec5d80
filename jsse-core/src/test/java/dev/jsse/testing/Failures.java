package dev.jsse.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.HandshakeFailure;
import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.TlsContext;
import dev.jsse.TlsListener;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** The failed handshakes of a context that a test has not taken yet. */
public final class Failures implements TlsListener {

    private final BlockingQueue<HandshakeFailure> heard = new LinkedBlockingQueue<>();

    public static Failures of(TlsContext context) {
        Failures failures = new Failures();
        context.addListener(failures);
        return failures;
    }

    @Override
    public void handshakeFailed(HandshakeFailure failure) {
        heard.add(failure);
    }

    /** Waits for the next failure, which must have this reason, and these words in its line. */
    public HandshakeFailure next(Reason reason, String... words) {
        HandshakeFailure failure = Unchecked.get(() -> heard.poll(20, TimeUnit.SECONDS));
        assertThat(failure).as("a failure for the reason " + reason).isNotNull();
        assertThat(failure.reason()).as(failure.toString()).isEqualTo(reason);
        for (String word : words) {
            assertThat(failure.toString()).contains(word);
        }
        return failure;
    }

    /** Waits for a failure with this reason, and passes over others. */
    public HandshakeFailure await(Reason reason) {
        List<HandshakeFailure> others = new ArrayList<>();
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(20);
        while (true) {
            HandshakeFailure failure = Unchecked.get(() -> heard.poll(end - System.nanoTime(), TimeUnit.NANOSECONDS));
            assertThat(failure)
                    .as("a failure for the reason %s, beside %s", reason, others)
                    .isNotNull();
            if (failure.reason() == reason) {
                return failure;
            }
            others.add(failure);
        }
    }

    /** Those that have come so far. */
    public List<HandshakeFailure> take() {
        List<HandshakeFailure> all = new ArrayList<>();
        heard.drainTo(all);
        return all;
    }
}
