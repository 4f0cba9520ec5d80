/** The {@code netty} component, for Netty's servers and clients. */
@NullMarked
package dev.jsse.spring.boot.internal.components.netty;

import org.jspecify.annotations.NullMarked;
