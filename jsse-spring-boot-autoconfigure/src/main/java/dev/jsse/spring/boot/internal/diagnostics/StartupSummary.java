package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.AcmeChallenge;
import dev.jsse.OcspMode;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.HostPattern;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.spring.boot.internal.binding.ComponentCatalog;
import dev.jsse.spring.boot.internal.binding.ConfigurationOutline;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.contexts.BundleReferences;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;

/** One block: each context with who uses it and what it will do, and the components that could be on but are not. */
public final class StartupSummary implements SmartInitializingSingleton {

    private static final Log LOG = LogFactory.getLog(StartupSummary.class);
    private static final int MOST_HOSTS = 10;

    private final ContextRegistry contexts;
    private final ApplicationContext application;

    public StartupSummary(ContextRegistry contexts, ApplicationContext application) {
        this.contexts = contexts;
        this.application = application;
    }

    @Override
    public void afterSingletonsInstantiated() {
        List<String> lines = LOG.isInfoEnabled() ? lines() : List.of();
        if (!lines.isEmpty()) {
            LOG.info("TLS is set up:"
                    + lines.stream()
                            .map(line -> System.lineSeparator() + "  " + line)
                            .collect(Collectors.joining()));
        }
    }

    /** Nothing, if there is no context. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        Map<String, DefaultTlsContext> all = contexts.all();
        if (all.isEmpty()) {
            return lines;
        }
        BundleReferences users = new BundleReferences(application.getEnvironment());
        all.forEach((name, context) -> {
            lines.addAll(describe(name, context));
            for (String component : contexts.componentsOf(name)) {
                contexts.reportsOf(component).forEach(report -> lines.add("  " + component + ": " + report));
            }
            BundleReport.ofContext(name, contexts, users).forEach((bundle, report) -> {
                lines.add("  bundle " + bundle + ": "
                        + (report.properties().isEmpty() ? "used by code" : String.join(", ", report.properties())));
                report.usage().forEach(usage -> lines.add("    " + usage));
            });
        });
        List<String> off = ComponentCatalog.load(application.getClassLoader()).all().stream()
                .filter(component -> !contexts.uses().containsKey(component.name()))
                .filter(component -> component.libraryClasses().stream().anyMatch(this::isLibraryPresent))
                .map(DeclaredComponent::name)
                .toList();
        if (!off.isEmpty()) {
            lines.add("off, though their library is here: " + String.join(", ", off));
        }
        application.getBeanProvider(ConfigurationOutline.class).ifUnique(outline -> {
            List<String> skipped = outline.catalog().all().stream()
                    .filter(outline::isSkipped)
                    .map(DeclaredComponent::name)
                    .toList();
            if (!skipped.isEmpty()) {
                lines.add("off, since they are optional and their library is absent: " + String.join(", ", skipped));
            }
        });
        // A package has the application's manifest in a shaded jar, and also where AOT generates classes for its beans.
        Package library = Certificates.class.getPackage();
        if (String.valueOf(library.getImplementationTitle()).startsWith("jsse ")) {
            lines.add("jsse version: " + library.getImplementationVersion());
        }
        return lines;
    }

    /** It loads no library's class. Every application has the JDK's, so one of those counts only as a bean's type. */
    private boolean isLibraryPresent(String className) {
        if (className.startsWith("java.") || className.startsWith("javax.")) {
            return ClassUtils.isPresent(className, null)
                    && application.getBeanNamesForType(ClassUtils.resolveClassName(className, null), true, false).length
                            > 0;
        }
        return new ClassPathResource(
                        ClassUtils.convertClassNameToResourcePath(className) + ".class", application.getClassLoader())
                .exists();
    }

    private List<String> describe(String name, DefaultTlsContext context) {
        List<String> components = contexts.componentsOf(name);
        String idle = context.settings().hosts().isEmpty() ? "no component" : "all-clients, by host";
        LoadedMaterial now = context.reloader().current();
        List<String> lines = new ArrayList<>();
        lines.add((components.isEmpty() ? idle : String.join(", ", components)) + ": context " + name
                + ", provider " + context.sslContext().getProvider().getName() + ", "
                + (context.isPolling()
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
        List<String> hosts =
                context.settings().hosts().stream().map(HostPattern::text).toList();
        if (!hosts.isEmpty()) {
            lines.add("  hosts:  " + String.join(", ", hosts.subList(0, Math.min(hosts.size(), MOST_HOSTS)))
                    + (hosts.size() > MOST_HOSTS ? " and " + (hosts.size() - MOST_HOSTS) + " more" : ""));
        }
        SourceReport.of(context)
                .forEach(source ->
                        lines.add("  source: " + source.name() + " gives " + String.join(" and ", source.gives())));
        AcmeManager acme = context.acme();
        if (acme != null) {
            lines.add("  acme:   " + acme(acme));
        }
        lines.add("  crypto: " + crypto(context));
        return lines;
    }

    private static String acme(AcmeManager acme) {
        AcmeSettings settings = acme.settings();
        return String.join(", ", settings.domains()) + " from "
                + settings.printableDirectory() + " by " + settings.challenge()
                + (settings.challenge() == AcmeChallenge.HTTP_01 ? " on port " + settings.httpPort() : "")
                + ", kept in " + settings.storage()
                + (acme.missing().isEmpty() ? "" : "; still to be ordered");
    }

    private static String crypto(DefaultTlsContext context) {
        String client = crypto(context.clientView());
        String server = context.hasIdentity() ? crypto(context.serverView()) : client;
        return server.equals(client) ? client : "server " + server + "; client " + client;
    }

    private static String crypto(DefaultTlsSide side) {
        return side.crypto() + ", "
                + (side.policy().isPostQuantum()
                        ? "hybrid key exchange required"
                        : side.offersHybridKeyExchange() ? "hybrid key exchange offered" : "no hybrid key exchange");
    }

    private static String policy(DefaultTlsSide side) {
        return String.join(" ", side.protocols()) + ", "
                + count(side.policy().usableSuites().size(), "suite");
    }

    private static String identity(List<Identity> identities) {
        if (identities.isEmpty()) {
            return "no certificate";
        }
        X509Certificate leaf = identities.get(0).leaf();
        return Certificates.subject(leaf) + " (" + remainingValidity(leaf) + ")"
                + (identities.size() > 1 ? " and " + (identities.size() - 1) + " more" : "");
    }

    /** How long a certificate has left, in the largest unit of which there are at least two. */
    public static String remainingValidity(X509Certificate certificate) {
        Instant now = Instant.now();
        Duration left = Duration.between(now, certificate.getNotAfter().toInstant());
        if (!Certificates.isValidAt(certificate, now)) {
            return left.isNegative() ? "EXPIRED" : "NOT VALID YET";
        } else if (left.toDays() >= 2) {
            return left.toDays() + " days left";
        } else if (left.toHours() >= 2) {
            return left.toHours() + " hours left";
        }
        return (left.toMinutes() >= 2 ? left.toMinutes() + " minutes" : count(left.toSeconds(), "second")) + " left";
    }

    private static String trust(TrustSettings settings, ChainValidator trust) {
        List<X509Certificate> anchors = trust.configured();
        return Stream.of(
                        settings.ready() != null ? "a trust manager bean" : "",
                        anchors.size() == 1
                                ? Certificates.subject(anchors.get(0))
                                : anchors.isEmpty() ? "" : count(anchors.size(), "certificate"),
                        anchors.isEmpty() && !settings.stores().isEmpty() ? "empty optional stores" : "",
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
