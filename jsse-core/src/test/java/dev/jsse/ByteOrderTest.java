package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.Handshake;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** MongoDB's reactive driver gives an engine little-endian buffers. */
class ByteOrderTest {

    @ParameterizedTest
    @ValueSource(strings = {"SunJSSE", "Conscrypt", "BCJSSE"})
    void anEngineReadsARecordFromALittleEndianBuffer(String provider) throws Exception {
        SSLContextParameters parameters = Fixtures.client();
        parameters.setProvider(provider);
        Handshake open = Handshake.between(parameters.createSSLContext(), Fixtures.plainServer());
        ByteBuffer wire = ByteBuffer.allocate(32 * 1024);
        open.server().wrap(ByteBuffer.wrap(new byte[] {42}), wire);
        wire.flip().order(ByteOrder.LITTLE_ENDIAN);

        ByteBuffer plain = ByteBuffer.allocate(32 * 1024);
        open.client().unwrap(wire, plain);
        assertThat(plain.flip()).isEqualTo(ByteBuffer.wrap(new byte[] {42}));
        assertThat(wire.order()).isEqualTo(ByteOrder.LITTLE_ENDIAN);
    }
}
