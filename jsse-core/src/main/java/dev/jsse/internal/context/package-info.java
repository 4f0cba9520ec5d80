/** The stable contexts that users hold, and the generations of material behind them. */
@NullMarked
package dev.jsse.internal.context;

import org.jspecify.annotations.NullMarked;
