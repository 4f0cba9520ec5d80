package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;

/** A server from a Debian package, in the foreground on a loopback port. A missing program fails the test. */
public final class Daemon implements AutoCloseable {

    public final int port;

    private final Path folder;
    private Process process;

    /** Writes server.crt, server.key and, for the CA of its clients, clients.crt. */
    public Daemon(Path folder, TestCertificate identity, TestCertificate clients) throws IOException {
        this.folder = folder;
        // Some servers give up root before they read their files.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        TestFiles.write(folder.resolve("server.crt"), identity.chainPem());
        TestFiles.write(folder.resolve("server.key"), identity.keyPem());
        TestFiles.write(folder.resolve("clients.crt"), clients.chainPem());
        try (Loopback free = new Loopback()) {
            this.port = free.port();
        }
    }

    /** Runs the command with the configuration's path as its last word. PORT and FOLDER in it are filled in. */
    public Daemon start(String configuration, String... command) throws IOException {
        Path file = TestFiles.write(
                folder.resolve("server.conf"),
                configuration.replace("PORT", String.valueOf(port)).replace("FOLDER", folder.toString()));
        Path log = folder.resolve("server.log");
        process = new ProcessBuilder(Stream.concat(Stream.of(command), Stream.of(file.toString()))
                        .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().atMost(Row.PATIENCE)
                .failFast(() -> assertThat(process.isAlive())
                        .as(() -> Unchecked.get(() -> Files.readString(log)))
                        .isTrue())
                .ignoreException(java.net.ConnectException.class)
                .untilAsserted(() -> Loopback.connect(port).close());
        return this;
    }

    @Override
    public void close() throws InterruptedException {
        if (process != null) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().waitFor();
        }
    }
}
