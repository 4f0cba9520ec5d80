/** The stable context and its two sides, which users hold. It may use every other stage. */
@NullMarked
package dev.jsse.internal.context;

import org.jspecify.annotations.NullMarked;
