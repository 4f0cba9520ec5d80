/** The {@code http4} component, for Apache HttpClient 4.5. */
@NullMarked
package dev.jsse.spring.boot.internal.components.http4;

import org.jspecify.annotations.NullMarked;
