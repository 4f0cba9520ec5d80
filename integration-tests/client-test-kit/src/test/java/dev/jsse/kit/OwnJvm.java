package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.springframework.boot.SpringApplicationAotProcessor;

/** Runs an application with a test's properties in a JVM of its own. It must exit with 0; the result is its log. */
public record OwnJvm(ClientTest test, String classPath) {

    public String run(Class<?> application) throws Exception {
        return java(application.getName());
    }

    /** Builds it with Spring's AOT processing first. */
    public String runAheadOfTime(Class<?> application) throws Exception {
        Path sources = test.folder.resolve("sources");
        String classes = test.folder.resolve("classes").toString();
        java(
                SpringApplicationAotProcessor.class.getName(),
                application.getName(),
                sources.toString(),
                classes,
                classes,
                "test",
                "test");
        OwnJvm built = new OwnJvm(test, classes + File.pathSeparator + classPath);
        try (Stream<Path> files = Files.walk(sources)) {
            String[] javac = Stream.concat(
                            Stream.of("-proc:none", "-cp", built.classPath, "-d", classes),
                            files.map(Path::toString).filter(name -> name.endsWith(".java")))
                    .toArray(String[]::new);
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, javac))
                    .isZero();
        }
        String log = built.java("-Dspring.aot.enabled=true", application.getName());
        assertThat(log).contains("AOT-processed");
        return log;
    }

    private String java(String... arguments) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command =
                new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classPath));
        command.addAll(List.of(arguments));
        test.properties.forEach((key, value) -> command.add("--" + key + "=" + value));
        command.add("--logging.level.root=info");
        Path log = test.folder.resolve("application.log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        test.<AutoCloseable>closing(process::destroyForcibly);
        int exit = process.waitFor();
        String output = Files.readString(log);
        assertThat(exit).as(() -> output).isZero();
        return output;
    }
}
