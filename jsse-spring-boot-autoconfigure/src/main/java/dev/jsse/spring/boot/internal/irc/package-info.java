/** The {@code irc} component. */
@NullMarked
package dev.jsse.spring.boot.internal.irc;

import org.jspecify.annotations.NullMarked;
