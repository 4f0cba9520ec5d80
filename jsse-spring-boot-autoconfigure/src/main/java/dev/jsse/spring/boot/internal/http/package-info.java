/** The {@code http} component. */
@NullMarked
package dev.jsse.spring.boot.internal.http;

import org.jspecify.annotations.NullMarked;
