/** The {@code jetty} component, for Jetty's servers and clients. */
@NullMarked
package dev.jsse.spring.boot.internal.components.jetty;

import org.jspecify.annotations.NullMarked;
