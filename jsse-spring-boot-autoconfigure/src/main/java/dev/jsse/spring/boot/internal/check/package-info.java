/**
 * {@code jsse.check}: judges a configuration, and a server, in place of starting the application. It may use {@code
 * contexts}, {@code server} and {@code diagnostics}.
 */
@NullMarked
package dev.jsse.spring.boot.internal.check;

import org.jspecify.annotations.NullMarked;
