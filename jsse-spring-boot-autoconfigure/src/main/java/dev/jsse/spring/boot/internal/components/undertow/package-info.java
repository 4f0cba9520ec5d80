/** The {@code undertow} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.undertow;

import org.jspecify.annotations.NullMarked;
