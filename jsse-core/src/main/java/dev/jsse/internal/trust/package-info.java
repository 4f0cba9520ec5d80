/**
 * Judges a peer: its chain, revocation, pins and names. The JDK builds paths and verifies signatures. It may use
 * settings, material and identity.
 */
@NullMarked
package dev.jsse.internal.trust;

import org.jspecify.annotations.NullMarked;
