/** Chooses the key and chain that a handshake presents. It may use the settings and the material. */
@NullMarked
package dev.jsse.internal.identity;

import org.jspecify.annotations.NullMarked;
