package dev.jsse.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A JVM that runs the {@link Application} for some contenders. */
final class ServerProcess implements AutoCloseable {

    private static final long LONGEST_LIFE_MINUTES = 10;

    private final Process process;
    private final BufferedReader output;
    private final Map<Contender, Integer> ports = new EnumMap<>(Contender.class);

    /** Returns once each contender's server listens. */
    ServerProcess(Path folder, Server server, Libraries libraries, List<Contender> contenders, String... options)
            throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-Djava.io.tmpdir=" + folder);
        command.addAll(List.of(options));
        if (libraries != Libraries.NONE) {
            command.add(libraries.option());
        }
        command.addAll(List.of("-cp", server.classPath(libraries, contenders), Application.class.getName()));
        command.addAll(List.of(folder.toString(), server.name()));
        contenders.forEach(contender -> command.add(contender.name()));
        process = new ProcessBuilder(command).redirectErrorStream(true).start();
        CompletableFuture.delayedExecutor(LONGEST_LIFE_MINUTES, TimeUnit.MINUTES)
                .execute(process::destroyForcibly);
        output = process.inputReader(StandardCharsets.UTF_8);
        for (Contender contender : contenders) {
            ports.put(contender, Math.toIntExact(answer()));
        }
    }

    int port(Contender contender) {
        return Objects.requireNonNull(ports.get(contender));
    }

    /** The nanoseconds that its {@link CpuMeter} has counted since the last call. */
    long cpuSinceLastAsked() throws IOException {
        process.getOutputStream().write('\n');
        process.getOutputStream().flush();
        return answer();
    }

    /** All that the process has used, the compiler's share too. */
    Duration totalCpu() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private long answer() throws IOException {
        List<String> log = new ArrayList<>();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.startsWith(Application.ANSWER)) {
                return Long.parseLong(line.substring(Application.ANSWER.length()));
            }
            log.add(line);
        }
        throw new IOException("The server ended:\n" + String.join("\n", log));
    }
}
