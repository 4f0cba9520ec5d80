/** The {@code cometd} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.cometd;

import org.jspecify.annotations.NullMarked;
