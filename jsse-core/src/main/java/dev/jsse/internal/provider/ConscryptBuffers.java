package dev.jsse.internal.provider;

import java.lang.reflect.Field;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * Takes the direct buffer from an engine that has ended. The engine has a finalizer, so the one collection that the JVM
 * makes when direct memory runs out would not free the buffer, and a new connection would get an OutOfMemoryError.
 * Conscrypt has no API for this: its {@code BufferAllocator} is passed over for small writes.
 */
final class ConscryptBuffers {

    private final @Nullable Field wrapped;
    private final @Nullable Field buffer;

    ConscryptBuffers(ProviderApi library) {
        this.wrapped = field(library, "org.conscrypt.Java8EngineWrapper", "delegate");
        this.buffer = field(library, "org.conscrypt.ConscryptEngine", "lazyDirectBuffer");
    }

    /** The buffer goes to the collector and not to a pool, so no two connections can ever share it. */
    void drop(SSLEngine engine) {
        if (wrapped == null || buffer == null || !wrapped.getDeclaringClass().isInstance(engine)) {
            return;
        }
        try {
            buffer.set(wrapped.get(engine), null);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("A field that was opened is closed", e);
        }
    }

    /** Null for a build of Conscrypt that lacks or hides it. Its buffers are still freed, one collection later. */
    private static @Nullable Field field(ProviderApi library, String type, String name) {
        try {
            Field field = Class.forName(type, false, library.loader()).getDeclaredField(name);
            return field.trySetAccessible() ? field : null;
        } catch (ClassNotFoundException | NoSuchFieldException e) {
            return null;
        }
    }
}
