package dev.jsse.internal.material.resource;

import dev.jsse.TlsConfigurationException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Counts the bytes of one resource, so that no file, directory or download can fill the heap. */
final class SizeLimit {

    private static final int MIB = 1024 * 1024;
    private static final int CHUNK = 64 * 1024;

    private final ResourceOrigin origin;
    private final int max;
    private int left;

    SizeLimit(ResourceOrigin origin) {
        this(origin, false);
    }

    /** A CRL of a million entries takes up to 70 MB as PEM. */
    SizeLimit(ResourceOrigin origin, boolean crls) {
        this(origin, crls ? 128 : 16);
    }

    private SizeLimit(ResourceOrigin origin, int mebibytes) {
        this.origin = origin;
        this.max = mebibytes * MIB;
        this.left = max;
    }

    /** Ten thousand RSA keys with their chains take over 50 MB as PEM. */
    static SizeLimit ofDirectory(ResourceOrigin origin) {
        return new SizeLimit(origin, 64);
    }

    int maxBytes() {
        return max;
    }

    /** Refuses early what is known to be too large. */
    void expect(long size) {
        if (size > left) {
            throw tooLarge();
        }
    }

    TlsConfigurationException tooLarge() {
        return origin.error(
                "is too large: the limit is " + max / MIB + " MiB.",
                "Check that it is the right one, or split it into several.");
    }

    /** Reads to the end. Content of the expected size is held only once. */
    byte[] read(InputStream in, long expectedSize) throws IOException {
        expect(expectedSize);
        byte[] bytes = new byte[(int) expectedSize];
        int length = 0;
        int count = 0;
        // A file's stream takes native memory of the size of each read.
        while (count >= 0 && length < bytes.length) {
            count = in.read(bytes, length, Math.min(CHUNK, bytes.length - length));
            length += Math.max(count, 0);
        }
        byte[] rest = in.readNBytes(left - length + 1);
        expect((long) length + rest.length);
        if (length < bytes.length || rest.length > 0) {
            bytes = Arrays.copyOf(bytes, length + rest.length);
            System.arraycopy(rest, 0, bytes, length, rest.length);
        }
        left -= bytes.length;
        return bytes;
    }
}
