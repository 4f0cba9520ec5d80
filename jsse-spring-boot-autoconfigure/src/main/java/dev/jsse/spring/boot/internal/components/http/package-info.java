/** The {@code http} component, for Boot's HTTP client builders and the JDK's clients. */
@NullMarked
package dev.jsse.spring.boot.internal.components.http;

import org.jspecify.annotations.NullMarked;
