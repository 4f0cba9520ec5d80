/** The {@code http} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.http;

import org.jspecify.annotations.NullMarked;
