/**
 * One package for each component. Each may use its own library, the public API, the seam in {@code boot}, {@code
 * common} and other components' adapters, and nothing else of ours.
 */
@NullMarked
package dev.jsse.spring.boot.internal.components;

import org.jspecify.annotations.NullMarked;
