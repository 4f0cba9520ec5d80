/** The {@code ahc} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.ahc;

import org.jspecify.annotations.NullMarked;
