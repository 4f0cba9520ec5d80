/** The {@code undertow} component, for Undertow's servers. */
@NullMarked
package dev.jsse.spring.boot.internal.components.undertow;

import org.jspecify.annotations.NullMarked;
