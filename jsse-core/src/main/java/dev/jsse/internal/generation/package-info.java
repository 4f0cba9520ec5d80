/**
 * One checked load of a context's material, with the provider's context and its sessions. It may use identity, trust
 * and policy.
 */
@NullMarked
package dev.jsse.internal.generation;

import org.jspecify.annotations.NullMarked;
