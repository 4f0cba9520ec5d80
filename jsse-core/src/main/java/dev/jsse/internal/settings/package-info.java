/** Turns the mutable parameter beans into immutable, checked values. It reads no file, and uses no other stage. */
@NullMarked
package dev.jsse.internal.settings;

import org.jspecify.annotations.NullMarked;
