/** The {@code netty} component. */
@NullMarked
package dev.jsse.spring.boot.internal.netty;

import org.jspecify.annotations.NullMarked;
