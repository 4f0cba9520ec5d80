/** The {@code cometd} component, for CometD's clients. */
@NullMarked
package dev.jsse.spring.boot.internal.components.cometd;

import org.jspecify.annotations.NullMarked;
