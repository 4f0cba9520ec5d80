package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.HandshakeFailure;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.spring.boot.internal.contexts.BundleReferences;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * A context as it is now. It is built from public material alone, so it can hold no password or key.
 *
 * @param componentReports what components have said of themselves, for those that have
 * @param bundles the bundles in use, whose libraries may enforce less than the two sides say
 * @param server null for a context with no identity
 * @param acme null for a context that orders no certificate
 * @param recentFailures the last failed handshakes, the newest first
 */
public record ContextReport(
        List<String> components,
        Map<String, List<String>> componentReports,
        Map<String, BundleReport> bundles,
        String provider,
        SideReport client,
        @Nullable SideReport server,
        TrustReport trust,
        ReloadReport reload,
        List<SourceReport> sources,
        @Nullable AcmeReport acme,
        List<FailureReport> recentFailures) {

    /** One side. The flags of the other side are null. */
    public record SideReport(
            String crypto,
            boolean hybridKeyExchange,
            List<String> protocols,
            List<String> cipherSuites,
            List<String> namedGroups,
            List<String> signatureSchemes,
            int sessionTimeoutSeconds,
            @Nullable String clientAuthentication,
            @Nullable Boolean hostnameVerification,
            List<String> sniHostNames,
            List<String> allowedPeers,
            List<IdentityReport> identities) {}

    /** A key's alias, and its chain from the leaf up. */
    public record IdentityReport(String alias, List<CertificateReport> chain) {}

    /** The anchors are the configured ones, without the JVM's. */
    public record TrustReport(
            boolean jvmDefault,
            @Nullable String trustManager,
            List<CertificateReport> anchors,
            List<CrlReport> crls,
            String ocsp,
            List<String> pins) {}

    public record CrlReport(
            String issuer, String thisUpdate, @Nullable String nextUpdate) {}

    /** The time and the error are those of the last reload that changed something or failed. */
    public record ReloadReport(
            boolean watching,
            String interval,
            @Nullable String last,
            @Nullable String error) {}

    /** A failed handshake, as the log has it. */
    public record FailureReport(
            String time, String side, @Nullable String peer, String reason, String explanation, String fix) {

        static FailureReport of(HandshakeFailure failure) {
            return new FailureReport(
                    failure.time().toString(),
                    failure.side().toString(),
                    failure.peer(),
                    failure.reason().toString(),
                    failure.explanation(),
                    failure.fix());
        }
    }

    static ContextReport of(String name, DefaultTlsContext context, ContextRegistry contexts, BundleReferences users) {
        LoadedMaterial now = context.reloader().current();
        ContextSettings settings = context.settings();
        SSLContext both = context.sslContext();
        SideReport client = side(
                context.clientView(),
                false,
                both.getClientSessionContext(),
                settings.client().allowedPeers(),
                now.identities().forClients());
        SideReport server = context.hasIdentity()
                ? side(
                        context.serverView(),
                        true,
                        both.getServerSessionContext(),
                        settings.server().allowedPeers(),
                        now.identities().forServers())
                : null;
        List<String> components = contexts.componentsOf(name);
        Map<String, List<String>> reports = new LinkedHashMap<>();
        components.forEach(component -> reports.put(component, contexts.reportsOf(component)));
        reports.values().removeIf(List::isEmpty);
        return new ContextReport(
                components,
                reports,
                BundleReport.ofContext(name, contexts, users),
                both.getProvider().getName(),
                client,
                server,
                trust(settings.trust(), now.trust()),
                reload(context),
                SourceReport.of(context),
                AcmeReport.of(context.acme()),
                context.reloader().failures().recent().stream()
                        .map(FailureReport::of)
                        .toList());
    }

    private static SideReport side(
            DefaultTlsSide side,
            boolean server,
            SSLSessionContext sessions,
            AllowedPeers peers,
            List<Identity> identities) {
        return new SideReport(
                side.crypto(),
                side.offersHybridKeyExchange(),
                side.protocols(),
                side.policy().usableSuites(),
                side.namedGroups(),
                side.signatureSchemes(),
                sessions.getSessionTimeout(),
                server ? spell(side.clientAuthentication()) : null,
                server ? null : side.hostnameVerification(),
                side.sniHostNames(),
                peers.names(),
                identities.stream()
                        .map(identity -> new IdentityReport(identity.alias(), CertificateReport.of(identity.chain())))
                        .toList());
    }

    private static TrustReport trust(TrustSettings settings, ChainValidator trust) {
        X509TrustManager ready = settings.ready();
        List<CrlReport> crls = trust.crls().stream()
                .map(crl -> new CrlReport(
                        crl.getIssuerX500Principal().toString(),
                        crl.getThisUpdate().toInstant().toString(),
                        crl.getNextUpdate() == null
                                ? null
                                : crl.getNextUpdate().toInstant().toString()))
                .toList();
        return new TrustReport(
                settings.defaultTrust(),
                ready == null ? null : ready.getClass().getName(),
                CertificateReport.of(trust.configured()),
                crls,
                spell(settings.ocsp()),
                List.copyOf(settings.pins()));
    }

    static ReloadReport reload(DefaultTlsContext context) {
        MaterialReloader.Reload last = context.reloader().lastReload();
        TlsConfigurationException failure = last == null ? null : last.failure();
        return new ReloadReport(
                context.isPolling(),
                context.settings().reload().interval().toString(),
                last == null ? null : last.time().toString(),
                failure == null ? null : failure.getMessage());
    }

    /** As it is written in a file. */
    static String spell(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
