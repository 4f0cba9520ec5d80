/** {@code jsse.audit}: which TCP connections the JVM really has, and how each is protected. */
@NullMarked
package dev.jsse.spring.boot.internal.audit;

import org.jspecify.annotations.NullMarked;
