package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.generation.KnownIssuers;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Expiry;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
    }

    Result check() {
        Result result = new Result(new TreeMap<>());
        Instant now = Instant.now();
        contexts.all().forEach((name, context) -> {
            LoadedMaterial material = context.reloader().current();
            KnownIssuers issuers = new KnownIssuers(material);
            context.reloader()
                    .ownIdentities()
                    .forEach(identity -> checkIdentity(name, identity, material, issuers, now, result));
            Optional<ChainValidator> trust = context.reloader().ownTrust();
            for (X509Certificate anchor : trust.map(ChainValidator::configured).orElse(List.of())) {
                if (needsAttention(anchor, now)) {
                    result.add(
                            "expiringAnchors",
                            name,
                            "subject",
                            anchor.getSubjectX500Principal(),
                            "notAfter",
                            anchor.getNotAfter().toInstant());
                }
            }
            trust.map(own -> own.staleCrlIssuers(now))
                    .orElse(Set.of())
                    .forEach(issuer ->
                            result.add("staleCrls", name, "issuer", issuer, "effect", "Its peers are refused."));
            if (context.reloader().heartbeat().isOverdue()) {
                result.add("stalledWatches", name, "thread", "jsse-reload", "effect", "New files are not loaded.");
            }
            AcmeReport acme = AcmeReport.of(context.acme());
            if (acme != null) {
                checkOrders(name, acme, result);
            }
            ContextReport.ReloadReport reload = ContextReport.reload(context);
            if (reload.error() != null && reload.last() != null) {
                result.add("failingReloads", name, "error", reload.error(), "since", reload.last());
            }
        });
        return result;
    }

    private static void checkOrders(String context, AcmeReport acme, Result result) {
        String next = Objects.requireNonNullElse(acme.nextAttempt(), "none");
        acme.missing().forEach(domain -> result.add(MISSING, context, "domain", domain, "nextAttempt", next));
        if (acme.error() != null) {
            result.add("failingOrders", context, "error", acme.error(), "nextAttempt", next);
        }
    }

    private void checkIdentity(
            String context,
            Identity identity,
            LoadedMaterial material,
            KnownIssuers issuers,
            Instant now,
            Result result) {
        String lapsed = material.identities().hasValidSuccessor(identity, now) ? "unusedIdentities" : INVALID;
        for (X509Certificate certificate : issuers.needed(identity, now)) {
            if (needsAttention(certificate, now)) {
                boolean early = Expiry.of(certificate, now) == Expiry.NOT_YET_VALID;
                result.add(
                        Certificates.isValidAt(certificate, now) ? "expiringIdentities" : lapsed,
                        context,
                        "subject",
                        certificate.getSubjectX500Principal(),
                        early ? "notBefore" : "notAfter",
                        (early ? certificate.getNotBefore() : certificate.getNotAfter()).toInstant());
            }
        }
    }

    private boolean needsAttention(X509Certificate certificate, Instant now) {
        return threshold == null
                ? Expiry.of(certificate, now) != Expiry.VALID
                : !Certificates.isValidAt(certificate, now)
                        || !Certificates.isValidAt(certificate, now.plus(threshold));
    }
}
