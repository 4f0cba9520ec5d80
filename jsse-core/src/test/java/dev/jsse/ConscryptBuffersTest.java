package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.plainClient;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.DirectBuffers;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestFiles;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** This rests on two private fields of Conscrypt's, so it fails when a new version renames them. */
@Isolated
class ConscryptBuffersTest {

    private static final int ENGINES = 40;

    @Test
    void anEngineThatHasEndedHoldsNoDirectBuffer() throws SSLException {
        SSLContextParameters parameters = TestFiles.parameters(SERVER, CA);
        parameters.setProvider("Conscrypt");
        SSLContext server = parameters.createServerSSLContext();
        // They are kept, as the JVM keeps an engine until its finalizer has run.
        List<SSLEngine> engines = new ArrayList<>();
        for (int i = 0; i < ENGINES; i++) {
            engines.add(Handshake.between(plainClient(), server).server());
        }
        // What other tests have left must not be taken for these buffers.
        long open = DirectBuffers.collect();
        assertThat(open).isGreaterThanOrEqualTo(ENGINES);

        for (SSLEngine engine : engines) {
            engine.closeOutbound();
            engine.closeInbound();
        }

        await().untilAsserted(() -> assertThat(DirectBuffers.collect()).isLessThanOrEqualTo(open - ENGINES / 2));
        assertThat(engines).allMatch(SSLEngine::isInboundDone);
    }
}
