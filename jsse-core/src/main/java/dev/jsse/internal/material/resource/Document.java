package dev.jsse.internal.material.resource;

import dev.jsse.TlsConfigurationException;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a resource, or of one file in a directory.
 *
 * @param member the file's name, if it is one of a directory
 * @param failure why that file could not be read, which does not stop the other files from loading
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Document(
        ResourceOrigin origin,
        @Nullable String member,
        byte[] bytes,
        @Nullable TlsConfigurationException failure) {

    Document(ResourceOrigin origin, @Nullable String member, byte[] bytes) {
        this(origin, member, bytes, null);
    }

    /** Throws the failure, if there is one. */
    @Override
    public byte[] bytes() {
        if (failure != null) {
            throw failure;
        }
        return bytes;
    }
}
