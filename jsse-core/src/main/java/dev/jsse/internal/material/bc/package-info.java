/**
 * The formats that need Bouncy Castle. No other package of the loader names its classes, so they load only on demand.
 */
@NullMarked
package dev.jsse.internal.material.bc;

import org.jspecify.annotations.NullMarked;
