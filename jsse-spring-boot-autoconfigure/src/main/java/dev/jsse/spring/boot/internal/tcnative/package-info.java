/**
 * Netty's native engine beneath a side. Like a provider, it may use the core's internals; components reach it through
 * {@code NettyContexts}.
 */
@NullMarked
package dev.jsse.spring.boot.internal.tcnative;

import org.jspecify.annotations.NullMarked;
