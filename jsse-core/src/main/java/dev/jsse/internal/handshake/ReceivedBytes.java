package dev.jsse.internal.handshake;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The first bytes from a peer. A good handshake only copies them; they are read when one fails. They are a stranger's,
 * so their number is bounded, and no length in them is believed.
 */
final class ReceivedBytes {

    /** As much as the JDK takes for one handshake message. */
    static final int MOST_BYTES = 32 * 1024;

    private static final int CHANGE_CIPHER_SPEC = 20;
    private static final int ALERT = 21;
    private static final int HANDSHAKE = 22;
    private static final int RECORD_HEADER = 5;
    private static final int MESSAGE_HEADER = 4;
    private static final int FATAL = 2;
    private static final int CLIENT_HELLO = 1;
    private static final int CERTIFICATE = 11;
    private static final byte[] NOTHING = {};

    private byte[] bytes = NOTHING;
    private int length;

    /** Copies what remains in the buffer after a number of bytes, and leaves its position alone. */
    void add(ByteBuffer buffer, int skipped) {
        int count = Math.min(buffer.remaining() - skipped, MOST_BYTES - length);
        if (count > 0) {
            if (length + count > bytes.length) {
                bytes = Arrays.copyOf(bytes, Math.min(MOST_BYTES, Math.max(length + count, 2 * length)));
            }
            buffer.get(buffer.position() + skipped, bytes, length, count);
            length += count;
        }
    }

    int length() {
        return length;
    }

    byte[] first(int count) {
        return Arrays.copyOf(bytes, Math.min(count, length));
    }

    /** Whether the bytes begin as no TLS does. */
    boolean isOtherProtocol() {
        return length > 0 && !isSsl2Hello() && ((at(0) != HANDSHAKE && at(0) != ALERT) || (length > 1 && at(1) != 3));
    }

    boolean isSsl2Hello() {
        return length >= RECORD_HEADER && at(0) >= 0x80 && at(2) == CLIENT_HELLO && at(3) <= 3;
    }

    /** The code of the first fatal alert that was not encrypted, or -1. */
    int alert() {
        for (int record = 0; isWhole(record); record = next(record)) {
            if (at(record) == ALERT && size(record) == 2 && at(record + RECORD_HEADER) == FATAL) {
                return at(record + RECORD_HEADER + 1);
            }
        }
        return -1;
    }

    /** Null until all of it is here, and if it is malformed. */
    @Nullable
    ClientHello hello() {
        ByteBuffer body = message(CLIENT_HELLO);
        return body == null ? null : ClientHello.read(body);
    }

    /** Whether a client began to encrypt, which it does only once the server has chosen a suite and a group. */
    boolean goesOnAfterHello() {
        for (int record = 0; isWhole(record); record = next(record)) {
            if (at(record) != HANDSHAKE) {
                return true;
            }
        }
        return false;
    }

    /** Whether the peer sent an empty list of certificates, which can be seen up to TLS 1.2. */
    boolean hasEmptyChain() {
        ByteBuffer body = message(CERTIFICATE);
        return body != null && body.equals(ByteBuffer.allocate(3));
    }

    /** The body of a handshake message that came before encryption began. It may span records. */
    private @Nullable ByteBuffer message(int type) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (int record = 0; isWhole(record) && at(record) != CHANGE_CIPHER_SPEC; record = next(record)) {
            if (at(record) == HANDSHAKE) {
                joined.write(bytes, record + RECORD_HEADER, size(record));
            }
        }
        ByteBuffer messages = ByteBuffer.wrap(joined.toByteArray());
        while (messages.remaining() >= MESSAGE_HEADER) {
            int header = messages.getInt();
            int size = header & 0xffffff;
            if (size > messages.remaining()) {
                return null;
            }
            if (header >>> 24 == type) {
                return messages.slice(messages.position(), size);
            }
            messages.position(messages.position() + size);
        }
        return null;
    }

    private boolean isWhole(int record) {
        return record + RECORD_HEADER <= length && at(record + 1) == 3 && next(record) <= length;
    }

    private int next(int record) {
        return record + RECORD_HEADER + size(record);
    }

    private int size(int record) {
        return at(record + 3) << 8 | at(record + 4);
    }

    private int at(int index) {
        return Byte.toUnsignedInt(bytes[index]);
    }
}
