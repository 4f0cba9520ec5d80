/** The shape of the {@code ssl.*} properties. It may use only the public types of the core. */
@NullMarked
package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.NullMarked;
