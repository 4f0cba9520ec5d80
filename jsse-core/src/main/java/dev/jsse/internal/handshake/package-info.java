/**
 * Tracks each handshake, works out why one failed, and logs that. It may use the policy and all before it, and knows
 * no library and no provider's classes.
 */
@NullMarked
package dev.jsse.internal.handshake;

import org.jspecify.annotations.NullMarked;
