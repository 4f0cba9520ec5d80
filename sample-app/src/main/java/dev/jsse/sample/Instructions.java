package dev.jsse.sample;

import dev.jsse.spring.boot.undertow.UndertowListener;
import java.nio.file.Path;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import reactor.netty.DisposableServer;

/** Prints the commands to try. */
@Component
class Instructions {

    private final Environment environment;
    private final UndertowListener undertow;
    private final DisposableServer netty;

    Instructions(Environment environment, UndertowListener undertow, DisposableServer netty) {
        this.environment = environment;
        this.undertow = undertow;
        this.netty = netty;
    }

    @EventListener(ApplicationReadyEvent.class)
    void print() {
        Path folder =
                Path.of(environment.getRequiredProperty("sample.certificates")).toAbsolutePath();
        String curl = "curl --cacert \"" + folder.resolve("ca.crt") + "\"";
        String identity =
                " --cert \"" + folder.resolve("client.crt") + "\" --key \"" + folder.resolve("client.key") + "\"";
        String jetty = url(environment.getProperty("local.server.port", Integer.class, 0));
        String check = "java -jar sample-app/target/sample-app.jar --jsse.check";
        System.out.println(String.join(
                System.lineSeparator(),
                "",
                "# Jetty and Undertow, on the global context:",
                curl + jetty,
                curl + url(undertow.address().getPort()),
                "# Netty, on a local context that names its caller, and refuses you without --cert and --key:",
                curl + identity + url(netty.port()),
                "# Without them it refuses, and this log says why:",
                "! " + curl + url(netty.port()),
                "# Check the configuration, and then Netty as a client would see it, with no second server started:",
                check,
                check + "=localhost:" + netty.port(),
                "# Jetty calls Netty for you, through RestClient with a client certificate:",
                curl + jetty + "relay",
                "# The same through Feign, which has no component and gets the context from all-clients:",
                curl + jetty + "feign",
                "# Plain HTTP only redirects to Jetty's HTTPS:",
                curl + " --location http://localhost:" + environment.getProperty("jsse.redirect-port") + "/",
                "# Put a new certificate on disk, then ask again and compare the serial:",
                curl + " -X POST" + jetty + "rotate",
                "# A client with its own trust store, which the audit reports in this log, and the same call fixed:",
                curl + jetty + "violation",
                curl + jetty + "fixed",
                ""));
    }

    private static String url(int port) {
        return " https://localhost:" + port + "/";
    }
}
