/**
 * Turns properties into parameters, and says which components are declared and which are on. It may use the
 * properties' shape and the core.
 */
@NullMarked
package dev.jsse.spring.boot.internal.binding;

import org.jspecify.annotations.NullMarked;
