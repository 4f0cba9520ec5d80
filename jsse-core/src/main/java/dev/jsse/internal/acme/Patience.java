package dev.jsse.internal.acme;

import java.time.Duration;

/** How long a CA may take over one answer, and over a whole order. Others wait for the lock meanwhile. */
record Patience(Duration answer, Duration order) {

    static final Patience USUAL = new Patience(Duration.ofSeconds(30), Duration.ofMinutes(10));
}
