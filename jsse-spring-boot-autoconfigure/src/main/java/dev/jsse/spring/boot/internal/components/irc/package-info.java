/** The {@code irc} component, for Kitteh's IRC client and any library that takes a socket factory. */
@NullMarked
package dev.jsse.spring.boot.internal.components.irc;

import org.jspecify.annotations.NullMarked;
