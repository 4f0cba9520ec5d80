/** The one guard that applies each client adapter to the application's beans. */
@NullMarked
package dev.jsse.spring.boot.internal.components.guard;

import org.jspecify.annotations.NullMarked;
