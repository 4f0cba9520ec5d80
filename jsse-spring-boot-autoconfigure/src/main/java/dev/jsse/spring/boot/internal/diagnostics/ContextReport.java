package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.HandshakeFailure;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.acme.OrderStatus;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.spring.boot.internal.contexts.BundleReferences;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Date;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.ThrowingFunction;

/** A context as it is now, for the endpoint. It is built from public material alone, so it holds no password or key. */
final class ContextReport {

    private static final HexFormat FINGERPRINT = HexFormat.ofDelimiter(":").withUpperCase();

    private ContextReport() {}

    static Fields of(String name, DefaultTlsContext context, ContextRegistry contexts, BundleReferences users) {
        List<String> components = contexts.componentsOf(name);
        Map<String, List<String>> reports = new LinkedHashMap<>();
        components.forEach(component -> reports.put(component, contexts.reportsOf(component)));
        reports.values().removeIf(List::isEmpty);
        AcmeManager acme = context.acme();
        return new Fields()
                .with("components", components)
                .with("componentReports", reports)
                .with("bundles", BundleReport.ofContext(name, contexts, users))
                .with("provider", context.sslContext().getProvider().getName())
                .with("client", side(context, false))
                .with("server", context.hasIdentity() ? side(context, true) : null)
                .with(
                        "trust",
                        trust(
                                context.settings().trust(),
                                context.reloader().current().trust()))
                .with("reload", reload(context))
                .with("sources", SourceReport.of(context))
                .with("acme", acme == null ? null : acme(acme))
                .with("recentFailures", each(context.reloader().failures().recent(), ContextReport::failure));
    }

    private static Fields side(DefaultTlsContext context, boolean server) {
        DefaultTlsSide side = server ? context.serverView() : context.clientView();
        ContextSettings settings = context.settings();
        AllowedPeers peers =
                server ? settings.server().allowedPeers() : settings.client().allowedPeers();
        SSLContext both = context.sslContext();
        SSLSessionContext sessions = server ? both.getServerSessionContext() : both.getClientSessionContext();
        Identities keys = side.generation().identities();
        return new Fields()
                .with("crypto", side.crypto())
                .with("hybridKeyExchange", side.offersHybridKeyExchange())
                .with("protocols", side.protocols())
                .with("cipherSuites", side.policy().usableSuites())
                .with("namedGroups", side.namedGroups())
                .with("signatureSchemes", side.signatureSchemes())
                .with("sessionTimeoutSeconds", sessions.getSessionTimeout())
                .with("clientAuthentication", server ? spell(side.clientAuthentication()) : null)
                .with("hostnameVerification", server ? null : side.hostnameVerification())
                .with("sniHostNames", side.sniHostNames())
                .with("allowedPeers", peers.names())
                .with("identities", each(server ? keys.forServers() : keys.forClients(), ContextReport::identity));
    }

    private static Fields identity(Identity key) {
        return new Fields().with("alias", key.alias()).with("chain", each(key.chain(), ContextReport::certificate));
    }

    private static Fields certificate(X509Certificate certificate) throws CertificateEncodingException {
        return new Fields()
                .withText("subject", certificate.getSubjectX500Principal())
                .withText("issuer", certificate.getIssuerX500Principal())
                .with("names", Certificates.allNames(certificate))
                .with("serial", certificate.getSerialNumber().toString(16))
                .withText("notBefore", certificate.getNotBefore().toInstant())
                .withText("notAfter", certificate.getNotAfter().toInstant())
                .with("sha256", FINGERPRINT.formatHex(Certificates.sha256(certificate.getEncoded())));
    }

    /** The anchors are the configured ones, without the JVM's. */
    private static Fields trust(TrustSettings settings, ChainValidator trust) {
        X509TrustManager ready = settings.ready();
        return new Fields()
                .with("jvmDefault", settings.defaultTrust())
                .with("trustManager", ready == null ? null : ready.getClass().getName())
                .with("anchors", each(trust.configured(), ContextReport::certificate))
                .with("crls", each(trust.crls(), ContextReport::crl))
                .with("ocsp", spell(settings.ocsp()))
                .with("pins", List.copyOf(settings.pins()));
    }

    private static Fields crl(X509CRL crl) {
        Date next = crl.getNextUpdate();
        return new Fields()
                .withText("issuer", crl.getIssuerX500Principal())
                .withText("thisUpdate", crl.getThisUpdate().toInstant())
                .withText("nextUpdate", next == null ? null : next.toInstant());
    }

    /** The time and the error are those of the last reload that changed something or failed. */
    private static Fields reload(DefaultTlsContext context) {
        MaterialReloader.Reload last = context.reloader().lastReload();
        return new Fields()
                .with("watching", context.isPolling())
                .withText("interval", context.settings().reload().interval())
                .withText("last", last == null ? null : last.time())
                .with(
                        "error",
                        last == null || last.failure() == null
                                ? null
                                : last.failure().getMessage());
    }

    private static Fields acme(AcmeManager acme) {
        OrderStatus status = acme.status();
        return new Fields()
                .withText("directory", acme.settings().printableDirectory())
                .with("domains", acme.settings().domains())
                .withText("challenge", acme.settings().challenge())
                .with("missing", acme.missing())
                .withText("nextAttempt", nextAttempt(status))
                .with("failures", status.failures())
                .with("error", status.error());
    }

    /** Null while this process does not order. */
    static @Nullable Instant nextAttempt(OrderStatus status) {
        return status.nextAttempt() == null ? null : status.nextAttempt().truncatedTo(ChronoUnit.SECONDS);
    }

    private static Fields failure(HandshakeFailure failure) {
        return new Fields()
                .withText("time", failure.time())
                .withText("side", failure.side())
                .with("peer", failure.peer())
                .withText("reason", failure.reason())
                .with("explanation", failure.explanation())
                .with("fix", failure.fix());
    }

    private static <T> List<Fields> each(Collection<T> items, ThrowingFunction<T, Fields> report) {
        return items.stream().map(report).toList();
    }

    /** As it is written in a file. */
    static String spell(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
