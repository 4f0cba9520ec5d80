/** The {@code mina} component, for Apache MINA's acceptors and connectors. */
@NullMarked
package dev.jsse.spring.boot.internal.components.mina;

import org.jspecify.annotations.NullMarked;
