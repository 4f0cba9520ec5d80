package dev.jsse.internal.acme;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * The operating system's lock on a file, which ends with the process that holds it.
 *
 * <p>Closing any descriptor of a file drops the process's lock on it, so nobody else in the JVM may even open the file.
 * A shared lock on a second file ensures that: it excludes no other process, but the JVM refuses it to a second thread,
 * whichever class loader that runs in.
 */
record StorageLock(FileChannel inJvm, FileChannel amongProcesses) implements Closeable {

    /** Null while another thread or process has it. */
    static @Nullable StorageLock tryLock(Path file) throws IOException {
        FileChannel inJvm = openLocked(file.resolveSibling(file.getFileName() + ".jvm"), true);
        if (inJvm == null) {
            return null;
        }
        FileChannel amongProcesses = null;
        try {
            amongProcesses = openLocked(file, false);
            return amongProcesses == null ? null : new StorageLock(inJvm, amongProcesses);
        } finally {
            if (amongProcesses == null) {
                inJvm.close();
            }
        }
    }

    private static @Nullable FileChannel openLocked(Path file, boolean shared) throws IOException {
        FileChannel channel =
                FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        boolean locked = false;
        try {
            locked = channel.tryLock(0, Long.MAX_VALUE, shared) != null;
            return locked ? channel : null;
        } catch (OverlappingFileLockException heldInThisJvm) {
            return null;
        } finally {
            if (!locked) {
                channel.close();
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (inJvm) {
            amongProcesses.close();
        }
    }
}
