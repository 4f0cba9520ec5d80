/** Finds and installs the native libraries. It may use the settings. */
@NullMarked
package dev.jsse.internal.natives;

import org.jspecify.annotations.NullMarked;
