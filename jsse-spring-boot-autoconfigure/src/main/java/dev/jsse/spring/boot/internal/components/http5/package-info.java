/** The {@code http5} component, for Apache HttpClient 5, classic and async. */
@NullMarked
package dev.jsse.spring.boot.internal.components.http5;

import org.jspecify.annotations.NullMarked;
