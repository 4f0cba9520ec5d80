package dev.jsse.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;

/** A server from the PATH, which runs in a folder and logs to a file there that has its name. */
public final class ServerProcess implements AutoCloseable {

    private final Process process;
    private final Path log;

    /** Returns once it listens on the loopback port. It has no other environment than the one given. */
    public ServerProcess(Path folder, int port, Map<String, String> environment, String... command) throws IOException {
        log = folder.resolve(command[0] + ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        process = builder.start();
        waitUntil(() -> listens(port));
    }

    public void waitForLog(String text) {
        waitUntil(() -> log().contains(text));
    }

    private void waitUntil(Callable<Boolean> ready) {
        try {
            await().atMost(Duration.ofSeconds(60))
                    .failFast(() -> assertThat(process.isAlive()).as(this::log).isTrue())
                    .until(ready);
        } catch (RuntimeException | AssertionError e) {
            close();
            throw e;
        }
    }

    private static boolean listens(int port) throws IOException {
        try {
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return true;
        } catch (ConnectException notYet) {
            return false;
        }
    }

    private String log() {
        return Unchecked.get(() -> Files.readString(log));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
