/** Decides what may be negotiated, and applies it to sockets and engines. It may use trust and all before it. */
@NullMarked
package dev.jsse.internal.policy;

import org.jspecify.annotations.NullMarked;
