/** The {@code undertow} component. */
@NullMarked
package dev.jsse.spring.boot.internal.undertow;

import org.jspecify.annotations.NullMarked;
