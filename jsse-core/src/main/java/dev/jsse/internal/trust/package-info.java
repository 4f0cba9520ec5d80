/** Judges a peer: its chain, revocation, pins and names. */
@NullMarked
package dev.jsse.internal.trust;

import org.jspecify.annotations.NullMarked;
