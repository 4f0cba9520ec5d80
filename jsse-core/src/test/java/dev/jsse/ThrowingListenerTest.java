package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ThrowingListenerTest {

    static Stream<Throwable> faults() {
        return Stream.of(new NoClassDefFoundError("gone"), new IOException("undeclared"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void laterListenersStillHearAndTheFilesAreStillPolled(Throwable fault, @TempDir Path folder) throws Exception {
        Path keys = TestFiles.writeKeys(folder.resolve("keys.p12"), CA.localhost("first"));
        SSLContextParameters parameters = TestFiles.parameters(TestFiles.store(keys, TestFiles.PASSWORD), null);
        parameters.setReload(new ReloadParameters());
        parameters.getReload().setInterval("20ms");
        Semaphore heard = new Semaphore(0);
        try (CapturedLog log = new CapturedLog();
                TlsContext tls = parameters.open()) {
            tls.addListener(new TlsListener() {
                @Override
                public void reloaded() {
                    ThrowingListenerTest.<RuntimeException>sneak(fault);
                }
            });
            tls.addListener(new TlsListener() {
                @Override
                public void reloaded() {
                    heard.release();
                }
            });
            for (String name : List.of("second", "third")) {
                TestFiles.writeKeys(keys, CA.localhost(name));
                assertThat(heard.tryAcquire(1, TimeUnit.MINUTES)).isTrue();
                assertThat(Fixtures.served(tls)).isEqualTo(name);
            }
            assertThat(log.warnings()).contains("A TLS listener failed");
        }
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> void sneak(Throwable fault) throws T {
        throw (T) fault;
    }
}
