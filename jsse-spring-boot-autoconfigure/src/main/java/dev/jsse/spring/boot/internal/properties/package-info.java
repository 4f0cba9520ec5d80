/** The shape of the {@code ssl.*} properties, and their strict binding. */
@NullMarked
package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.NullMarked;
