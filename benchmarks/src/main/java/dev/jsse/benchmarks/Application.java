package dev.jsse.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A small Boot application on loopback, started once for each contender. It ends with its standard input. */
@EnableAutoConfiguration
@RestController
public class Application {

    /** Marks the lines that are meant for {@link ServerProcess}. */
    static final String ANSWER = "answer: ";

    static final String GREETING = "Hello";

    @GetMapping("/")
    String greet() {
        return GREETING;
    }

    /** Takes the folder, the server and the contenders. Answers with each port, then with its CPU time when asked. */
    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        Server server = Server.valueOf(arguments[1]);
        for (String contender : List.of(arguments).subList(2, arguments.length)) {
            System.out.println(ANSWER + start(folder, server, Contender.valueOf(contender)));
        }
        answerUntilTheEnd();
        System.exit(0);
    }

    private static void answerUntilTheEnd() throws IOException {
        CpuMeter meter = new CpuMeter();
        while (System.in.read() >= 0) {
            System.out.println(ANSWER + meter.sinceLastReading());
        }
    }

    private static String start(Path folder, Server server, Contender contender) throws Exception {
        Path keys = folder.resolve(Pki.P256);
        SpringApplication application = new SpringApplication(Application.class);
        List<String> options = new ArrayList<>(List.of("--server.address=127.0.0.1", "--server.port=0"));
        if (server == Server.UNDERTOW && !contender.isStarter()) {
            return String.valueOf(
                    Undertows.byHand(contender.context(Contender.Role.SERVER, keys, folder.resolve(Pki.TRUST))));
        }
        if (contender == Contender.STARTER_ON_CONSCRYPT) {
            options.add("--ssl.config.provider=Conscrypt");
        }
        if (contender.isStarter()) {
            options.add("--ssl.config.key-managers.key-store.resource=" + keys);
            options.add("--ssl.config.key-managers.key-store.password=" + Pki.PASSWORD);
            options.add("--ssl.component." + server.key() + ".use-global-ssl-context-parameters=true");
        } else if (contender == Contender.BOOT) {
            options.add("--server.ssl.key-store=" + keys.toUri());
            options.add("--server.ssl.key-store-password=" + Pki.PASSWORD);
        } else if (contender != Contender.NONE) {
            SSLContext context = contender.context(Contender.Role.SERVER, keys, folder.resolve(Pki.TRUST));
            application.addInitializers((GenericApplicationContext beans) ->
                    beans.getBeanFactory().registerSingleton("tls", hook(server, context)));
        }
        if (server == Server.UNDERTOW) {
            return String.valueOf(Undertows.byStarter(application, options));
        }
        return application
                .run(options.toArray(new String[0]))
                .getEnvironment()
                .getRequiredProperty("local.server.port");
    }

    /** With a conditional expression the verifier would load all hooks, and only one server is on the class path. */
    private static Object hook(Server server, SSLContext context) {
        if (server == Server.JETTY) {
            return new JettyHook(context);
        }
        if (server == Server.TOMCAT) {
            return new TomcatHook(context);
        }
        return new NettyHook(context);
    }
}
