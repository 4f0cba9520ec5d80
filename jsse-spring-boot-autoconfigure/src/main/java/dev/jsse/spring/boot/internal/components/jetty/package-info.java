/** The {@code jetty} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.jetty;

import org.jspecify.annotations.NullMarked;
