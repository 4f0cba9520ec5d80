package dev.jsse.testing;

import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;

/** Application data between two engines that have finished their handshake. */
public final class Records {

    private static final int BUFFER = 64 * 1024;

    private Records() {}

    /** Whether a byte from one reaches the application of the other. */
    public static boolean pass(SSLEngine from, SSLEngine to) {
        ByteBuffer wire = ByteBuffer.allocate(BUFFER);
        ByteBuffer plain = ByteBuffer.allocate(BUFFER);
        try {
            from.wrap(ByteBuffer.wrap(new byte[] {42}), wire);
            wire.flip();
            int consumed;
            do {
                consumed = to.unwrap(wire, plain).bytesConsumed();
            } while (consumed > 0 && wire.hasRemaining());
        } catch (SSLException ended) {
            // What was decrypted all the same still counts.
        }
        return plain.position() > 0;
    }

    public static boolean passBothWays(Handshake open) {
        return pass(open.client(), open.server()) && pass(open.server(), open.client());
    }
}
