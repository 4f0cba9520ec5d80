package dev.jsse.internal.material.resource;

import dev.jsse.TlsConfigurationException;
import java.io.IOException;
import java.io.InputStream;

/** Counts the bytes of one resource, so that no file, directory or download can fill the heap. */
final class SizeLimit {

    static final int MAX_BYTES = 16 * 1024 * 1024;

    private final ResourceOrigin origin;
    private int left = MAX_BYTES;

    SizeLimit(ResourceOrigin origin) {
        this.origin = origin;
    }

    /** Refuses early what is known to be too large. */
    void expect(long size) {
        if (size > left) {
            throw tooLarge(origin);
        }
    }

    static TlsConfigurationException tooLarge(ResourceOrigin origin) {
        return origin.error(
                "is too large: the limit is 16 MiB.", "Check that it is the right one, or split it into several.");
    }

    byte[] read(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(left + 1);
        expect(bytes.length);
        left -= bytes.length;
        return bytes;
    }
}
