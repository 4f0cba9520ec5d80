package dev.jsse.internal.acme;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The operating system's lock on a file, which ends with the process that holds it. */
record StorageLock(Path file, FileChannel channel) implements Closeable {

    /** Closing any descriptor of a file drops the process's lock on it, so a second thread must not even open it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    /** Null while another thread or process has it. */
    static @Nullable StorageLock tryLock(Path file) throws IOException {
        if (!HELD.add(file)) {
            return null;
        }
        FileChannel channel = null;
        StorageLock lock = null;
        try {
            channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            lock = channel.tryLock() == null ? null : new StorageLock(file, channel);
            return lock;
        } catch (OverlappingFileLockException e) {
            // A copy of this class in another class loader has it.
            return null;
        } finally {
            if (lock == null) {
                release(file, channel);
            }
        }
    }

    @Override
    public void close() throws IOException {
        release(file, channel);
    }

    private static void release(Path file, @Nullable FileChannel channel) throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            HELD.remove(file);
        }
    }
}
