/** Decides what may be negotiated, and applies it to sockets, server sockets and engines. */
@NullMarked
package dev.jsse.internal.policy;

import org.jspecify.annotations.NullMarked;
