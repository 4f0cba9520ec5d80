/** The {@code netty} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.netty;

import org.jspecify.annotations.NullMarked;
