/** Chooses the key and chain that a handshake presents. */
@NullMarked
package dev.jsse.internal.identity;

import org.jspecify.annotations.NullMarked;
