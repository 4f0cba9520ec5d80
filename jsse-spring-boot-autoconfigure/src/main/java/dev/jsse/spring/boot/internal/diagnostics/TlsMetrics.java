package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.HandshakeFailure;
import dev.jsse.PeerRefusedException;
import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsListener;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.acme.OrderFailureReason;
import dev.jsse.internal.acme.OrderStatus;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.generation.KnownIssuers;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** One context's meters. Every tag comes from the configuration or from a fixed list, so no peer can add a series. */
final class TlsMetrics implements TlsListener {

    private static final String SECONDS = "seconds";

    private final DefaultTlsContext context;
    private final Tags tags;
    private final MeterRegistry registry;
    private final MultiGauge expiry;

    /** Peers decide how often these are counted, so each is looked up in the registry only once. */
    private final Map<PeerRefusedException.Reason, Counter> refusals = new EnumMap<>(PeerRefusedException.Reason.class);

    private final Map<List<Enum<?>>, Counter> failures = new HashMap<>();

    private TlsMetrics(DefaultTlsContext context, Tags tags, MeterRegistry registry) {
        this.context = context;
        this.tags = tags;
        this.registry = registry;
        this.expiry = MultiGauge.builder("tls.certificate.expiry")
                .description("Time until a certificate expires")
                .baseUnit(SECONDS)
                .tags(tags)
                .register(registry);
    }

    static void bind(ContextRegistry contexts, MeterRegistry registry) {
        contexts.all().forEach((name, context) -> {
            TlsMetrics meters = new TlsMetrics(context, Tags.of("context", name), registry);
            meters.registerCounters();
            meters.registerGauges();
            contexts.listen(context, meters);
            meters.updateExpiryGauges();
        });
    }

    /** Each series exists from the start, so that its first increase shows as one. */
    private void registerCounters() {
        List.of("success", "failure").forEach(this::reloads);
        List.of(PeerRefusedException.Reason.values()).forEach(reason -> refusals.put(reason, refusals(reason)));
        for (HandshakeFailure.Side side : HandshakeFailure.Side.values()) {
            List.of(HandshakeFailure.Reason.values())
                    .forEach(reason -> failures.put(List.of(side, reason), failures(side, reason)));
        }
    }

    private Counter reloads(String outcome) {
        return counter("tls.reloads", "Reloads of changed files", "outcome", outcome);
    }

    private Counter refusals(PeerRefusedException.Reason reason) {
        return counter(
                "tls.peers.refused", "Peers whose certificate was refused", "reason", ContextReport.spell(reason));
    }

    private Counter failures(HandshakeFailure.Side side, HandshakeFailure.Reason reason) {
        String description = "Handshakes that failed, whether or not they were logged";
        return counter("tls.handshakes.failed", description, "side", side.toString(), "reason", reason.toString());
    }

    /** The registry returns the counter that it has already. */
    private Counter counter(String name, String description, String... ownTags) {
        return Counter.builder(name)
                .description(description)
                .tags(tags.and(ownTags))
                .register(registry);
    }

    private void registerGauges() {
        gauge("tls.reload.failing", "1 while the files on disk can't be loaded, else 0", null, () -> {
            MaterialReloader.Reload last = context.reloader().lastReload();
            return last == null || last.failure() == null ? 0 : 1;
        });
        gauge("tls.crl.next.update", "Time until the first CRL in use is stale", SECONDS, this::secondsToStaleCrl);
        for (SourceReport source : SourceReport.of(context)) {
            String description = "1 from a failure that a source reports until its next update, else 0";
            gauge("tls.source.failing", description, null, () -> failing(source.name()), "source", source.name());
        }
        AcmeManager acme = context.acme();
        if (acme != null) {
            // Gauges and no counters, because the replicas share one state, and it outlasts each of them.
            gauge("tls.acme.next.attempt", "Time until the next order", SECONDS, () -> secondsToNext(acme.status()));
            for (OrderFailureReason reason : OrderFailureReason.values()) {
                String description = "Orders that failed in a row, under the reason of the last";
                Supplier<Number> failed = () -> failedOrders(acme.status(), reason);
                gauge("tls.acme.failures", description, null, failed, "reason", reason.toString());
            }
        }
    }

    private void gauge(
            String name, String description, @Nullable String unit, Supplier<Number> value, String... ownTags) {
        Gauge.builder(name, value)
                .description(description)
                .baseUnit(unit)
                .tags(tags.and(ownTags))
                .register(registry);
    }

    private int failing(String source) {
        return SourceReport.of(context).stream().anyMatch(now -> now.name().equals(source) && now.failing()) ? 1 : 0;
    }

    /** Passes over a CRL for which a later one stands in. NaN if no CRL can become stale. */
    private double secondsToStaleCrl() {
        ChainValidator trust = context.reloader().ownTrust().orElse(null);
        if (trust == null) {
            return Double.NaN;
        }
        Instant now = Instant.now();
        Set<X500Principal> stale = trust.staleCrlIssuers(now);
        List<X509CRL> byNextUpdate = trust.crls().stream()
                .filter(crl -> crl.getNextUpdate() != null)
                .sorted(Comparator.comparing(X509CRL::getNextUpdate))
                .toList();
        for (X509CRL crl : byNextUpdate) {
            Instant due = crl.getNextUpdate().toInstant();
            Set<X500Principal> staleThen = due.isBefore(now) ? stale : trust.staleCrlIssuers(due.plusMillis(1));
            if (staleThen.contains(crl.getIssuerX500Principal()) && (stale.isEmpty() || due.isBefore(now))) {
                return (double) Duration.between(now, due).toSeconds();
            }
        }
        // A CRL that is postdated, or has no next update, is stale with no date to count from.
        return stale.isEmpty() ? Double.NaN : 0;
    }

    private static int failedOrders(OrderStatus status, OrderFailureReason reason) {
        return status.reason() == reason ? status.failures() : 0;
    }

    private static double secondsToNext(OrderStatus status) {
        Instant next = status.nextAttempt();
        return next == null ? Double.NaN : (double) Math.max(0, secondsUntil(next));
    }

    private static long secondsUntil(Instant time) {
        return Duration.between(Instant.now(), time).toSeconds();
    }

    /** Rows of certificates that have gone are removed. */
    private synchronized void updateExpiryGauges() {
        List<MultiGauge.Row<?>> rows = new ArrayList<>();
        Map<Tags, Integer> seen = new HashMap<>();
        KnownIssuers issuers = new KnownIssuers(context.reloader().current());
        for (Identity identity : context.reloader().ownIdentities()) {
            rows.add(row("identity", identity.leaf(), issuers.expiry(identity), seen));
        }
        for (X509Certificate anchor :
                context.reloader().ownTrust().map(ChainValidator::configured).orElse(List.of())) {
            rows.add(row("anchor", anchor, anchor.getNotAfter().toInstant(), seen));
        }
        expiry.register(rows, true);
    }

    /** Certificates with the same role and subject are numbered. */
    private static MultiGauge.Row<?> row(
            String role, X509Certificate certificate, Instant end, Map<Tags, Integer> seen) {
        String quoted = Certificates.subject(certificate);
        String subject = quoted.substring(1, quoted.length() - 1);
        Tags own = Tags.of("role", role, "subject", subject);
        int nth = seen.merge(own, 1, Integer::sum);
        return MultiGauge.Row.of(nth == 1 ? own : own.and("subject", subject + " #" + nth), () -> secondsUntil(end));
    }

    @Override
    public void reloaded() {
        updateExpiryGauges();
        reloads("success").increment();
    }

    @Override
    public void reloadFailed(TlsConfigurationException failure) {
        updateExpiryGauges();
        reloads("failure").increment();
    }

    @Override
    public void peerRefused(PeerRefusedException refusal) {
        Objects.requireNonNull(refusals.get(refusal.getReason())).increment();
    }

    @Override
    public void handshakeFailed(HandshakeFailure failure) {
        Objects.requireNonNull(failures.get(List.<Enum<?>>of(failure.side(), failure.reason())))
                .increment();
    }
}
