/**
 * Finds Boot's embedded server and management port, and gives each to its component. It may use {@code contexts},
 * {@code boot} and the servers' components.
 */
@NullMarked
package dev.jsse.spring.boot.internal.server;

import org.jspecify.annotations.NullMarked;
