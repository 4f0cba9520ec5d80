/** The {@code http4} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.http4;

import org.jspecify.annotations.NullMarked;
