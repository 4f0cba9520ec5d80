/** The {@code mongodb} component, for the blocking and the reactive driver. */
@NullMarked
package dev.jsse.spring.boot.internal.components.mongodb;

import org.jspecify.annotations.NullMarked;
