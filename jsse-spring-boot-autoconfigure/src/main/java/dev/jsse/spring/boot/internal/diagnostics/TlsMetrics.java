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
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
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
import java.util.function.Function;
import javax.security.auth.x500.X500Principal;

/** Every tag comes from the configuration or from a fixed list, so no peer can add a series. */
final class TlsMetrics implements MeterBinder {

    private final ContextRegistry contexts;

    TlsMetrics(ContextRegistry contexts) {
        this.contexts = contexts;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        contexts.all().forEach((name, context) -> {
            ContextMeters meters = new ContextMeters(context, Tags.of("context", name), registry);
            contexts.listen(context, meters);
            meters.updateExpiryGauges();
            bindReloadState(context, Tags.of("context", name), registry);
            bindSources(context, Tags.of("context", name), registry);
            AcmeManager acme = context.acme();
            if (acme != null) {
                bindAcme(acme, Tags.of("context", name), registry);
            }
        });
    }

    private static void bindSources(DefaultTlsContext context, Tags tags, MeterRegistry registry) {
        for (SourceReport source : SourceReport.of(context)) {
            String name = source.name();
            Gauge.builder(
                            "tls.source.failing",
                            () -> SourceReport.of(context).stream()
                                            .anyMatch(now -> now.name().equals(name) && now.failing())
                                    ? 1
                                    : 0)
                    .description("1 from a failure that a source reports until its next update, else 0")
                    .tags(tags.and("source", name))
                    .register(registry);
        }
    }

    private static void bindReloadState(DefaultTlsContext context, Tags tags, MeterRegistry registry) {
        Gauge.builder("tls.reload.failing", () -> ContextReport.reload(context).error() == null ? 0 : 1)
                .description("1 while the files on disk can't be loaded, else 0")
                .tags(tags)
                .register(registry);
        Gauge.builder(
                        "tls.crl.next.update",
                        () -> context.reloader()
                                .ownTrust()
                                .map(TlsMetrics::secondsToStaleCrl)
                                .orElse(Double.NaN))
                .description("Time until the first CRL in use is stale")
                .baseUnit("seconds")
                .tags(tags)
                .register(registry);
    }

    /** Passes over a CRL for which a later one stands in. NaN if no CRL can become stale. */
    private static double secondsToStaleCrl(ChainValidator trust) {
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

    /** Gauges and no counters, because the replicas share one state, and it outlasts each of them. */
    private static void bindAcme(AcmeManager acme, Tags tags, MeterRegistry registry) {
        Gauge.builder("tls.acme.next.attempt", () -> secondsToNext(acme.status()))
                .description("Time until the next order")
                .baseUnit("seconds")
                .tags(tags)
                .register(registry);
        for (OrderFailureReason reason : OrderFailureReason.values()) {
            Gauge.builder("tls.acme.failures", () -> failures(acme.status(), reason))
                    .description("Orders that failed in a row, under the reason of the last")
                    .tags(tags.and("reason", reason.toString()))
                    .register(registry);
        }
    }

    private static int failures(OrderStatus status, OrderFailureReason reason) {
        return status.reason() == reason ? status.failures() : 0;
    }

    private static double secondsToNext(OrderStatus status) {
        Instant next = status.nextAttempt();
        return next == null
                ? Double.NaN
                : (double) Math.max(0, Duration.between(Instant.now(), next).toSeconds());
    }

    private static final class ContextMeters implements TlsListener {

        private final DefaultTlsContext context;
        private final MultiGauge expiry;
        private final Counter reloads;
        private final Counter failedReloads;
        private final Map<PeerRefusedException.Reason, Counter> refusals =
                new EnumMap<>(PeerRefusedException.Reason.class);
        private final Map<List<Enum<?>>, Counter> failures = new HashMap<>();

        ContextMeters(DefaultTlsContext context, Tags tags, MeterRegistry registry) {
            this.context = context;
            this.expiry = MultiGauge.builder("tls.certificate.expiry")
                    .description("Time until a certificate expires")
                    .baseUnit("seconds")
                    .tags(tags)
                    .register(registry);
            Function<String, Counter> outcome = value -> Counter.builder("tls.reloads")
                    .description("Reloads of changed files")
                    .tags(tags.and("outcome", value))
                    .register(registry);
            this.reloads = outcome.apply("success");
            this.failedReloads = outcome.apply("failure");
            for (PeerRefusedException.Reason reason : PeerRefusedException.Reason.values()) {
                refusals.put(
                        reason,
                        Counter.builder("tls.peers.refused")
                                .description("Peers whose certificate was refused")
                                .tags(tags.and("reason", ContextReport.spell(reason)))
                                .register(registry));
            }
            for (HandshakeFailure.Side side : HandshakeFailure.Side.values()) {
                for (HandshakeFailure.Reason reason : HandshakeFailure.Reason.values()) {
                    failures.put(
                            List.of(side, reason),
                            Counter.builder("tls.handshakes.failed")
                                    .description("Handshakes that failed, whether or not they were logged")
                                    .tags(tags.and("side", side.toString(), "reason", reason.toString()))
                                    .register(registry));
                }
            }
        }

        /** Rows of certificates that have gone are removed. */
        synchronized void updateExpiryGauges() {
            LoadedMaterial now = context.reloader().current();
            List<MultiGauge.Row<?>> rows = new ArrayList<>();
            KnownIssuers issuers = new KnownIssuers(now);
            addRows(rows, "identity", context.reloader().ownIdentities(), Identity::leaf, issuers::expiry);
            addRows(
                    rows,
                    "anchor",
                    context.reloader()
                            .ownTrust()
                            .map(ChainValidator::configured)
                            .orElse(List.of()),
                    anchor -> anchor,
                    anchor -> anchor.getNotAfter().toInstant());
            expiry.register(rows, true);
        }

        private static <T> void addRows(
                List<MultiGauge.Row<?>> rows,
                String role,
                List<T> items,
                Function<T, X509Certificate> certificate,
                Function<T, Instant> expiry) {
            Map<String, Integer> seen = new HashMap<>();
            for (T item : items) {
                String quoted = Certificates.subject(certificate.apply(item));
                String subject = quoted.substring(1, quoted.length() - 1);
                int nth = seen.merge(subject, 1, Integer::sum);
                Instant end = expiry.apply(item);
                rows.add(MultiGauge.Row.of(
                        Tags.of("role", role, "subject", nth == 1 ? subject : subject + " #" + nth),
                        () -> Duration.between(Instant.now(), end).toSeconds()));
            }
        }

        @Override
        public void reloaded() {
            updateExpiryGauges();
            reloads.increment();
        }

        @Override
        public void reloadFailed(TlsConfigurationException failure) {
            updateExpiryGauges();
            failedReloads.increment();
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
}
