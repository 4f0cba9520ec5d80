package dev.jsse.internal.acme;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.ForkedJvm;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageLockTest {

    /** As with two web applications in one container. */
    @Test
    @Tag("slow")
    void aFailedAttemptInTheSameJvmLeavesOtherProcessesLockedOut(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("lock");
        URL[] core = {StorageLock.class.getProtectionDomain().getCodeSource().getLocation()};
        try (URLClassLoader other = new URLClassLoader(core, ClassLoader.getPlatformClassLoader());
                StorageLock held = StorageLock.tryLock(file)) {
            assertThat(held).isNotNull();
            Method copy = other.loadClass(StorageLock.class.getName()).getDeclaredMethod("tryLock", Path.class);
            copy.setAccessible(true);

            assertThat(StorageLock.tryLock(file)).isNull();
            assertThat(copy.invoke(null, file)).isNull();

            assertThat(inAnotherProcess(file)).endsWith("refused");
        }
        assertThat(inAnotherProcess(file)).endsWith("locked");
    }

    private static String inAnotherProcess(Path file) throws Exception {
        return ForkedJvm.run(List.of(), StorageLockTest.class, file.toString()).assertSucceeded();
    }

    public static void main(String[] arguments) throws IOException {
        System.out.print(StorageLock.tryLock(Path.of(arguments[0])) == null ? "refused" : "locked");
    }
}
