package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.acme.OrderStatus;
import dev.jsse.internal.generation.KnownIssuers;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Expiry;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * Down when an identity is out of date and has no valid successor, since its peers then refuse it, and while ACME has
 * no certificate for a domain. All else that needs attention is a detail: restarting the application, which is what
 * "down" often leads to, would not mend it.
 */
record HealthCheck(ContextRegistry contexts, @Nullable Duration threshold) {

    private static final String INVALID = "invalidIdentities";
    private static final String MISSING = "missingIdentities";

    /** Findings by kind; a kind with none is left out. */
    record Result(Map<String, List<Map<String, String>>> details) {

        boolean isUp() {
            return !details.containsKey(INVALID) && !details.containsKey(MISSING);
        }

        private void add(String kind, String context, String what, Object subject, String key, Object value) {
            details.computeIfAbsent(kind, unused -> new ArrayList<>())
                    .add(new TreeMap<>(Map.of("context", context, what, subject.toString(), key, value.toString())));
        }

        private void add(String kind, String context, X509Certificate certificate, boolean early) {
            Instant date = (early ? certificate.getNotBefore() : certificate.getNotAfter()).toInstant();
            add(
                    kind,
                    context,
                    "subject",
                    certificate.getSubjectX500Principal(),
                    early ? "notBefore" : "notAfter",
                    date);
        }
    }

    Result check() {
        Result result = new Result(new TreeMap<>());
        Instant now = Instant.now();
        contexts.all().forEach((name, context) -> {
            MaterialReloader reloader = context.reloader();
            checkIdentities(name, reloader, now, result);
            reloader.ownTrust().ifPresent(trust -> checkTrust(name, trust, now, result));
            if (reloader.heartbeat().isOverdue()) {
                result.add("stalledWatches", name, "thread", "jsse-reload", "effect", "New files are not loaded.");
            }
            AcmeManager acme = context.acme();
            if (acme != null) {
                checkOrders(name, acme, result);
            }
            MaterialReloader.Reload last = reloader.lastReload();
            if (last != null && last.failure() != null) {
                result.add(
                        "failingReloads",
                        name,
                        "error",
                        String.valueOf(last.failure().getMessage()),
                        "since",
                        last.time());
            }
        });
        return result;
    }

    private void checkIdentities(String context, MaterialReloader reloader, Instant now, Result result) {
        LoadedMaterial material = reloader.current();
        KnownIssuers issuers = new KnownIssuers(material);
        for (Identity identity : reloader.ownIdentities()) {
            String lapsed = material.identities().hasValidSuccessor(identity, now) ? "unusedIdentities" : INVALID;
            for (X509Certificate link : issuers.needed(identity, now)) {
                if (needsAttention(link, now)) {
                    String kind = Certificates.isValidAt(link, now) ? "expiringIdentities" : lapsed;
                    result.add(kind, context, link, Expiry.of(link, now) == Expiry.NOT_YET_VALID);
                }
            }
        }
    }

    private void checkTrust(String context, ChainValidator trust, Instant now, Result result) {
        trust.configured().stream()
                .filter(anchor -> needsAttention(anchor, now))
                .forEach(anchor -> result.add("expiringAnchors", context, anchor, false));
        for (X500Principal issuer : trust.staleCrlIssuers(now)) {
            result.add("staleCrls", context, "issuer", issuer, "effect", "Its peers are refused.");
        }
    }

    private static void checkOrders(String context, AcmeManager acme, Result result) {
        OrderStatus status = acme.status();
        String next = Objects.toString(ContextReport.nextAttempt(status), "none");
        acme.missing().forEach(domain -> result.add(MISSING, context, "domain", domain, "nextAttempt", next));
        if (status.error() != null) {
            result.add("failingOrders", context, "error", status.error(), "nextAttempt", next);
        }
    }

    private boolean needsAttention(X509Certificate certificate, Instant now) {
        return threshold == null
                ? Expiry.of(certificate, now) != Expiry.VALID
                : !Certificates.isValidAt(certificate, now)
                        || !Certificates.isValidAt(certificate, now.plus(threshold));
    }
}
