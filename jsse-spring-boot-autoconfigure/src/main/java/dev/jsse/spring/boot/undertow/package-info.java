/** The beans of the {@code undertow} component. */
@NullMarked
package dev.jsse.spring.boot.undertow;

import org.jspecify.annotations.NullMarked;
