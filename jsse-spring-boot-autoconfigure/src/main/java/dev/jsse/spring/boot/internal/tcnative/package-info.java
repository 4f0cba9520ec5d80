/**
 * Netty's native engine beneath a side. It may use {@code netty} and, like a provider, the core's internals; components
 * reach it through {@code NettyContexts}.
 */
@NullMarked
package dev.jsse.spring.boot.internal.tcnative;

import org.jspecify.annotations.NullMarked;
