/**
 * Shows operators what TLS is doing: the start-up summary, and Actuator's endpoint, health and metrics. It may use
 * {@code binding}, {@code contexts} and {@code boot}.
 */
@NullMarked
package dev.jsse.spring.boot.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
