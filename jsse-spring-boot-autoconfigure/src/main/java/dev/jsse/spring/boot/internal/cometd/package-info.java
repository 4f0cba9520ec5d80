/** The {@code cometd} component. */
@NullMarked
package dev.jsse.spring.boot.internal.cometd;

import org.jspecify.annotations.NullMarked;
