package dev.jsse.spring.boot.internal.check;

import dev.jsse.SSLContextParameters;
import dev.jsse.TlsContext;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.contexts.HostRoutes;
import dev.jsse.spring.boot.internal.contexts.StartupChecks;
import dev.jsse.spring.boot.internal.diagnostics.StartupSummary;
import dev.jsse.spring.boot.internal.server.RedirectPort;
import dev.jsse.spring.boot.internal.server.ServerPropertiesCheck;
import java.io.PrintStream;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Loads and checks what start-up does, and prints it. With an address, it also tries that server. */
public final class ConfigurationCheck {

    /** The context that tries the server, and a sentence on why, unless the user chose it. */
    private record Client(TlsContext context, String choice) {}

    private static final Setting CONTEXT = Setting.property("jsse.check-context");
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int MOST_ANCHORS = 10;

    private final ApplicationContext application;
    private final @Nullable Destination server;

    public ConfigurationCheck(ApplicationContext application, String value) {
        this.application = application;
        this.server = value.isEmpty() || value.equalsIgnoreCase("true") ? null : Destination.parse(value);
    }

    /** Returns whether the check passed. */
    public boolean run(PrintStream out) {
        CheckCriteria criteria = CheckCriteria.of(application.getEnvironment());
        ContextRegistry contexts = application.getBean(ContextRegistry.class);
        application.getBean(StartupChecks.class).afterSingletonsInstantiated();
        application.getBean(RedirectPort.class);
        if (ClassUtils.isPresent(
                "org.springframework.boot.web.server.WebServerFactory", application.getClassLoader())) {
            ServerPropertiesCheck.check(application, application.getEnvironment(), contexts);
        }
        if (contexts.all().isEmpty()) {
            throw CheckRunner.SETTING.error(
                    "There is no context to check.",
                    "Describe one under ssl.config, activate the profile that does, and leave jsse.enabled on.");
        }
        Client client = client(contexts);
        CheckOutput table = new CheckOutput(out);
        table.heading("Configuration");
        new StartupSummary(contexts, application).lines().forEach(line -> out.println("  " + line));
        contexts.all().forEach((name, context) -> certificates(table, name, context));
        if (client != null && !client.choice().isEmpty()) {
            table.heading(client.choice());
        }
        boolean accepted =
                server == null || client == null || new ServerCheck(client.context(), server, TIMEOUT).run(table);
        List<String> failures = criteria.failures(contexts);
        if (!failures.isEmpty()) {
            table.heading("Failures");
            failures.forEach(failure -> out.println("  " + failure));
        }
        boolean passed = accepted && failures.isEmpty();
        table.heading(passed ? "The check passed." : "The check FAILED.");
        return passed;
    }

    private @Nullable Client client(ContextRegistry contexts) {
        String name = application.getEnvironment().getProperty(CONTEXT.path());
        if (server == null) {
            if (name != null) {
                throw CONTEXT.error(
                        "This chooses the client for a server, and none is named.", "Set jsse.check=HOST:PORT.");
            }
            return null;
        }
        if (name == null && contexts.uses().containsKey(HostRoutes.COMPONENT)) {
            return routed(contexts, server);
        }
        String wanted = name == null ? ContextRegistry.GLOBAL : name.strip();
        return contexts.named(wanted)
                .map(context -> new Client(context, ""))
                .orElseThrow(() -> CONTEXT.error(
                        "There is no context named '" + Text.printable(wanted) + "'.",
                        contexts.sharedNames().isEmpty()
                                ? "Describe it under ssl.contexts."
                                : "Set this to one of " + contexts.sharedNames() + "."));
    }

    private static Client routed(ContextRegistry contexts, Destination server) {
        DefaultTlsContext chosen = HostRoutes.of(contexts).choose(server.host(), server.port());
        for (Map.Entry<String, DefaultTlsContext> context : contexts.all().entrySet()) {
            if (context.getValue().equals(chosen)) {
                return new Client(
                        context.getValue(),
                        "For this destination, all-clients chooses the context " + context.getKey() + ".");
            }
        }
        return new Client(
                DefaultTlsContext.load(SettingsReader.context(new SSLContextParameters(), Setting.JAVA)),
                "No context lists this destination in hosts, so all-clients leaves it to the JVM's CAs,"
                        + " with no identity of ours.");
    }

    private static void certificates(CheckOutput table, String name, DefaultTlsContext context) {
        LoadedMaterial now = context.reloader().current();
        List<List<X509Certificate>> chains = Stream.concat(
                        now.identities().forServers().stream(), now.identities().forClients().stream())
                .map(Identity::chain)
                .distinct()
                .toList();
        List<X509Certificate> anchors = now.trust().configured().stream()
                .sorted(Comparator.comparing(X509Certificate::getNotAfter))
                .toList();
        if (chains.isEmpty() && anchors.isEmpty()) {
            return;
        }
        table.heading("Certificates of " + name);
        chains.forEach(chain -> table.certificates("identity", chain));
        table.certificates("trusted", anchors.subList(0, Math.min(anchors.size(), MOST_ANCHORS)));
        if (anchors.size() > MOST_ANCHORS) {
            table.row("", "and " + (anchors.size() - MOST_ANCHORS) + " that end later");
        }
    }
}
