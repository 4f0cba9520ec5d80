/**
 * One package for each component. They use the public API, the seam in {@code boot}, and each other's adapters, and
 * nothing else of ours.
 */
@NullMarked
package dev.jsse.spring.boot.internal.components;

import org.jspecify.annotations.NullMarked;
