package dev.jsse.kit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jsse.spring.boot.internal.check.ConfigurationCheck;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.springframework.context.ApplicationContext;

/** Runs {@code jsse.check} in an application that has started, so that no test needs a process for it. */
public final class Checks {

    private Checks() {}

    public static String output(ApplicationContext application, String server) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        new ConfigurationCheck(application, server).run(new PrintStream(output, true, UTF_8));
        return output.toString(UTF_8);
    }
}
