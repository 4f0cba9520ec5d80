package dev.jsse.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A JVM of its own that has ended, for what can't be set or undone in the test's. */
public record ForkedJvm(int exitCode, String output) {

    /** Runs a main class on this JVM's class path to its end. */
    public static ForkedJvm run(List<String> options, Class<?> main, String... arguments)
            throws IOException, InterruptedException {
        return run(builder(options, main, arguments));
    }

    /** Runs a process to its end, and kills it if that takes two minutes. */
    public static ForkedJvm run(ProcessBuilder builder) throws IOException, InterruptedException {
        Path output = Files.createTempFile("forked-jvm", ".log");
        Process process = builder.redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = process.waitFor(2, TimeUnit.MINUTES);
            assertThat(ended).as("ended, after %s", Files.readString(output)).isTrue();
            return new ForkedJvm(process.exitValue(), Files.readString(output));
        } finally {
            process.destroyForcibly();
            Files.delete(output);
        }
    }

    /** For a test that starts and ends the process itself. A {@code -cp} among the options replaces this JVM's. */
    public static ProcessBuilder builder(List<String> options, Class<?> main, String... arguments) {
        List<String> command = java();
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        command.addAll(options);
        command.add(main.getName());
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    /** The start of a command for this JDK, with the options that make it start quickly. */
    static List<String> java() {
        return new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC"));
    }

    /** Asserts the exit code zero, and returns the output. */
    public String assertSucceeded() {
        assertThat(exitCode).as("the exit code after %s", output).isZero();
        return output;
    }
}
