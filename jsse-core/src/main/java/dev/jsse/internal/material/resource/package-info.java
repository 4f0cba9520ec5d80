/** Finds a resource and reads its bytes, whatever they mean. */
@NullMarked
package dev.jsse.internal.material.resource;

import org.jspecify.annotations.NullMarked;
