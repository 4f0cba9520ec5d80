package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.OcspMode;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.context.LiveContext;
import dev.jsse.internal.context.Side;
import dev.jsse.internal.generation.Generation;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.Trust;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Logs one block: each context that a component uses, with the components and what they will do. */
final class StartupSummary implements SmartInitializingSingleton {

    private static final Log LOG = LogFactory.getLog(StartupSummary.class);

    private final ContextRegistry contexts;

    StartupSummary(ContextRegistry contexts) {
        this.contexts = contexts;
    }

    @Override
    public void afterSingletonsInstantiated() {
        List<String> lines = new ArrayList<>();
        contexts.all().forEach((name, context) -> lines.addAll(describe(name, context)));
        if (!lines.isEmpty()) {
            LOG.info("TLS is set up:"
                    + lines.stream()
                            .map(line -> System.lineSeparator() + "  " + line)
                            .collect(Collectors.joining()));
        }
    }

    private List<String> describe(String name, LiveContext context) {
        List<String> components = contexts.componentsOf(name);
        Generation now = context.generations().current();
        List<String> lines = new ArrayList<>();
        lines.add((components.isEmpty() ? "no component" : String.join(", ", components)) + ": context " + name
                + ", provider " + context.sslContext().getProvider().getName() + ", "
                + (context.isWatched()
                        ? "reloads every "
                                + interval(context.settings().reload().interval())
                        : "does not reload"));
        if (context.hasIdentity()) {
            lines.add("  server: " + policy(context.serverView()) + ", client authentication "
                    + ContextReport.spell(context.serverView().clientAuthentication()) + ", "
                    + identity(now.identities().forServers()));
        }
        lines.add("  client: " + policy(context.clientView()) + ", host names "
                + (context.clientView().hostnameVerification() ? "checked" : "NOT checked") + ", "
                + identity(now.identities().forClients()));
        lines.add("  trust:  " + trust(context.settings().trust(), now.trust()));
        lines.add("  crypto: " + crypto(context));
        return lines;
    }

    private static String crypto(LiveContext context) {
        String client = context.clientView().crypto();
        String server = context.hasIdentity() ? context.serverView().crypto() : client;
        return server.equals(client) ? client : "server " + server + "; client " + client;
    }

    private static String policy(Side side) {
        return String.join(" ", side.protocols()) + ", "
                + count(side.policy().usableSuites().size(), "suite");
    }

    private static String identity(List<Identity> identities) {
        if (identities.isEmpty()) {
            return "no certificate";
        }
        X509Certificate leaf = identities.get(0).leaf();
        Duration left = Duration.between(Instant.now(), leaf.getNotAfter().toInstant());
        String life = left.isNegative()
                ? "EXPIRED"
                : (left.toDays() < 2 ? count(left.toHours(), "hour") : count(left.toDays(), "day")) + " left";
        return Certificates.subject(leaf) + " (" + life + ")"
                + (identities.size() > 1 ? " and " + (identities.size() - 1) + " more" : "");
    }

    private static String trust(TrustSettings settings, Trust trust) {
        List<X509Certificate> anchors = trust.configured();
        return Stream.of(
                        settings.ready() != null ? "a trust manager bean" : "",
                        anchors.size() == 1
                                ? Certificates.subject(anchors.get(0))
                                : anchors.isEmpty() ? "" : count(anchors.size(), "certificate"),
                        settings.defaultTrust() ? "the JVM's CAs" : "",
                        trust.crls().isEmpty() ? "" : count(trust.crls().size(), "CRL"),
                        settings.ocsp() == OcspMode.OFF ? "" : "OCSP " + ContextReport.spell(settings.ocsp()),
                        settings.pins().isEmpty() ? "" : count(settings.pins().size(), "pin"))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    private static String interval(Duration interval) {
        return interval.toMillisPart() == 0 ? interval.toSeconds() + "s" : interval.toMillis() + "ms";
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
