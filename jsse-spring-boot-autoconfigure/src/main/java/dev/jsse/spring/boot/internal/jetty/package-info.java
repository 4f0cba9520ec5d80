/** The {@code jetty} component. */
@NullMarked
package dev.jsse.spring.boot.internal.jetty;

import org.jspecify.annotations.NullMarked;
