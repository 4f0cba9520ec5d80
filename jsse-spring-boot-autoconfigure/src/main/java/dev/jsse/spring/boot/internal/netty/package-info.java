/**
 * Follows handshakes in Netty's pipeline, which knows what an engine does not. Like a provider, it may use the core's
 * internals; components reach it through {@code NettyContexts}.
 */
@NullMarked
package dev.jsse.spring.boot.internal.netty;

import org.jspecify.annotations.NullMarked;
