/** The {@code http4} component. */
@NullMarked
package dev.jsse.spring.boot.internal.http4;

import org.jspecify.annotations.NullMarked;
