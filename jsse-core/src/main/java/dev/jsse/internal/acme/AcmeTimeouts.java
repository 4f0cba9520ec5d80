package dev.jsse.internal.acme;

import java.time.Duration;

/** The timeouts for one HTTP response and for one attempt at an order, which holds the storage lock. */
record AcmeTimeouts(Duration response, Duration order) {

    static final AcmeTimeouts DEFAULT = new AcmeTimeouts(Duration.ofSeconds(30), Duration.ofMinutes(10));
}
