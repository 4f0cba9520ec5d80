/** The {@code irc} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.irc;

import org.jspecify.annotations.NullMarked;
