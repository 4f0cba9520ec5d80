/** Turns the mutable parameter beans into immutable, checked values. It reads no file. */
@NullMarked
package dev.jsse.internal.settings;

import org.jspecify.annotations.NullMarked;
