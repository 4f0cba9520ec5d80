package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.acme.OrderFailureReason;
import dev.jsse.internal.acme.OrderStatus;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.time.Instant;

/** Gauges and no counters, because the replicas share one state, and it outlasts each of them. */
final class AcmeMeters {

    private AcmeMeters() {}

    static void bind(AcmeManager acme, Tags tags, MeterRegistry registry) {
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
}
